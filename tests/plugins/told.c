/* A wrapper of a method. It keeps the step that larmor_run_step gave to its `start`, as the
 * quantity method_step. */
#include <larmor/first_step.h>
#include <larmor/method.h>
#include <larmor/quantities.h>

static void start(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t)
{
    for (size_t i = 0; i < batch->count; i++)
        batch->state[0][i] += larmor_run_step(batch);
}

static void show(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t,
                 LARMOR_UNUSED size_t which, double *out)
{
    memcpy(out, batch->state[0], batch->count * sizeof *out);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    static const larmor_named_scalar list[] = {{"step", "s"}, {0}};
    static const larmor_quantities quantities = {NULL, list, show};
    static const larmor_extension extensions[] = {{LARMOR_QUANTITIES, &quantities}, {0}};
    *method = *setup->value(setup, "base")->method;
    method->state_count = 1;
    method->start = start;
    method->extensions = extensions;
    return true;
}

static const larmor_parameter parameters[] = {{"base", LARMOR_TYPE_METHOD, .fallback = "boris"},
                                              {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_METHOD,
    .name = "told",           .description = "Keeps the run's step",
    .parameters = parameters, .create_method = create,
};
