/* Any method with a drag of v' = -v around it, written as for ABI 1: it copies its base. */
#include <larmor/method.h>

static void slow_down(const larmor_method *base, const larmor_batch *batch, double h)
{
    for (size_t i = 0; i < batch->count; i++)
        larmor_set(batch->v, i, larmor_scale(exp(-h), larmor_get(batch->v, i)));
    larmor_method_forget(base, batch);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const larmor_method *base = self;
    slow_down(base, batch, h / 2);
    base->step(base->self, batch, t, h);
    slow_down(base, batch, h / 2);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_method *base = setup->value(setup, "base")->method;
    *method = *base;
    method->self = base;
    method->order = 2;
    method->step = step;
    method->sequence = NULL;
    return true;
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .required = true, .help = "one with no state"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,         .kind = LARMOR_KIND_METHOD, .name = "drag",
    .description = "Adds a drag", .parameters = parameters,   .create_method = create,
};
