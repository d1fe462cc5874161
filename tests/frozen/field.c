/* A field as written for ABI 1, with nothing but the plugin header: B along z, and a uniform E
 * along x from a one-row file. Never edit it: it stands for the plugins that users have built. */
#include <larmor/plugin.h>

struct crossed {
    double E, B, reach;
};

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    const struct crossed *crossed = self;
    for (size_t i = 0; i < points->count; i++) {
        U[i] = -crossed->E * points->x->x[i];
        E->x[i] = crossed->E;
        E->y[i] = E->z[i] = 0;
    }
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    for (size_t i = 0; i < points->count; i++) {
        B->x[i] = B->y[i] = 0;
        B->z[i] = ((const struct crossed *)self)->B;
    }
}

static void domain(const void *self, const larmor_points *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (points->x->z[i] > ((const struct crossed *)self)->reach)
            points->marks[i] |= LARMOR_MARK_OUTSIDE;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    const size_t column = 1;
    struct crossed *crossed = setup->allocate(setup, sizeof *crossed);
    const larmor_text *text = crossed ? setup->read_text(setup, "file") : NULL;
    const larmor_table *table =
        text ? setup->read_table(setup, text, text->data, 2, &column, 1) : NULL;
    if (!table)
        return false;
    if (table->rows > 1)
        return setup->refuse_in(setup, text, table->lines[1], "a second row; remove it");
    crossed->E = table->values[0];
    crossed->B = setup->value(setup, "B")->real;
    crossed->reach = setup->value(setup, "corner")->reals[2];
    setup->note(setup, "E is %g", crossed->E);
    field->self = crossed;
    field->electric = electric;
    field->magnetic = magnetic;
    field->domain = domain;
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true, .help = "two numbers, of which the second is E"},
    {"B", LARMOR_TYPE_REAL, .fallback = "1", .range = "(0, inf)", .unit = "T", .help = "along z"},
    {"corner", LARMOR_TYPE_VECTOR, .fallback = "[0, 0, 5]", .unit = "m",
     .help = "its z ends the field"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "frozen-field",   .description = "Crossed fields, for ABI 1",
    .parameters = parameters, .create_field = create,
};
