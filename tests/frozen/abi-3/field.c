/* A field as written for ABI 3: a planar diode with its cathode at z = 0 and its anode at z = gap,
 * in a uniform B along z. The anode's voltage is an expression in t.
 *
 * Once released, never edit it: it stands for the plugins that users have built. */
#include <larmor/boundaries.h>
#include <larmor/cost.h>
#include <larmor/expressions.h>
#include <larmor/field.h>
#include <larmor/warnings.h>

typedef struct diode {
    double gap, Bz;
    const larmor_program *voltage;
    larmor_marks cathode, anode;
    larmor_box bounds;
    larmor_cost cost;
    larmor_extension extensions[2];
} diode;

static void electric(const void *data, const larmor_points *points, double *U, larmor_vectors *E)
{
    const diode *self = data;
    self->voltage->run(self->voltage, points, NULL, &U);
    for (size_t i = 0; i < points->count; i++) {
        larmor_set(E, i, larmor_vec(0, 0, -U[i] / self->gap));
        U[i] *= points->x->z[i] / self->gap;
    }
}

static larmor_vec3 magnetic(const void *data, LARMOR_UNUSED larmor_vec3 r, LARMOR_UNUSED double t)
{
    const diode *self = data;
    return larmor_vec(0, 0, self->Bz);
}
LARMOR_MAGNETIC(set_magnetic, magnetic)

static larmor_vec3 vector_potential(const void *data, larmor_vec3 r, double t)
{
    return larmor_scale(0.5, larmor_cross(magnetic(data, r, t), r));
}
LARMOR_VECTOR_POTENTIAL(set_vector_potential, vector_potential)

static void domain(const void *data, const larmor_points *points)
{
    const diode *self = data;
    for (size_t i = 0; i < points->count; i++) {
        points->marks[i] |= points->x->z[i] < 0 ? self->cathode : 0;
        points->marks[i] |= points->x->z[i] > self->gap ? self->anode : 0;
    }
}

static const larmor_named_scalar scalars[] = {{"depth", NULL}, {0}};

static void depth(const void *data, const larmor_points *points, LARMOR_UNUSED size_t which,
                  double *value)
{
    const diode *self = data;
    for (size_t i = 0; i < points->count; i++)
        value[i] = points->x->z[i] / self->gap;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    const larmor_expressions *expressions = larmor_expressions_of(setup);
    diode *self = setup->allocate(setup, sizeof *self);
    larmor_algebra *algebra = expressions->open(setup, NULL, NULL);
    larmor_term voltage = 0;
    if (!self || !algebra || !expressions->parse(algebra, "voltage", 0, &voltage))
        return false;
    const uint32_t uses = expressions->uses(algebra, &voltage, 1);
    if (uses & LARMOR_USES_PLACE)
        return setup->refuse(setup, "voltage", "a plate has one voltage; leave out x, y and z");
    if (voltage == expressions->number(algebra, 0))
        setup->warn(setup, "the voltage is 0, so nothing is accelerated; give one [idle-diode]");
    self->voltage = expressions->compile(algebra, &voltage, 1);
    if (!self->voltage)
        return false;
    self->gap = setup->value(setup, "gap")->real;
    self->Bz = setup->value(setup, "Bz")->real;
    self->cathode = larmor_boundary_mark(setup, "cathode");
    self->anode = larmor_boundary_mark(setup, "anode");
    self->bounds = (larmor_box){{-INFINITY, -INFINITY, 0}, {INFINITY, INFINITY, self->gap}};
    self->cost = (larmor_cost){.work = (double)self->voltage->operations / 100, .copies = 1};
    self->extensions[0] = (larmor_extension){LARMOR_COST, &self->cost};

    field->self = self;
    field->traits = uses & LARMOR_USES_TIME ? LARMOR_TRAIT_TIME_DEPENDENT : 0;
    field->reads_times = true;
    field->electric = electric;
    set_magnetic(field);
    set_vector_potential(field);
    field->domain = domain;
    field->named_scalars = scalars;
    field->named_scalar = depth;
    field->bounds = &self->bounds;
    field->extensions = self->extensions;
    return true;
}

static const larmor_parameter parameters[] = {
    {"gap", LARMOR_TYPE_REAL, .fallback = "1", .range = "(0, inf)", .unit = "m",
     .help = "from the cathode to the anode"},
    {"voltage", LARMOR_TYPE_TEXT, .required = true, .unit = "V",
     .help = "of the anode, as an expression in t"},
    {"Bz", LARMOR_TYPE_REAL, .fallback = "0", .unit = "T", .help = "the uniform B"},
    {0},
};

static const char *const boundaries[] = {"cathode", "anode", NULL};
static const larmor_warning warnings[] = {{"idle-diode", "a diode has no voltage"}, {0}};
static const larmor_extension extensions[] = {
    {LARMOR_BOUNDARIES, boundaries}, {LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "frozen-diode",   .description = "a planar diode in a uniform B",
    .parameters = parameters, .create_field = create,
    .extensions = extensions,
};
