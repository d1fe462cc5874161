/* A wrapper that passes on B alone, asks for no scratch, and may begin as a copy of its base. */
#include <larmor/plugin.h>

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    const larmor_field *base = ((const larmor_value *)self)->field;
    base->magnetic(base->self, points, B);
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    const larmor_value *base = setup->value(setup, "base");
    larmor_value *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    *self = *base;
    if (setup->value(setup, "copies")->boolean)
        *field = *base->field;
    field->self = self;
    field->magnetic = magnetic;
    return true;
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_FIELD, .required = true, .help = "one with a B"},
    {"copies", LARMOR_TYPE_BOOLEAN, .help = "keeps the base's other operations"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,          .kind = LARMOR_KIND_FIELD, .name = "careless",
    .description = "Its base's B", .parameters = parameters,  .create_field = create,
};
