/* Gives Larmor the field of @NAME@.f90. */
#include <larmor/global_state.h>
#include <larmor/kernel.h>

/* Larmor checks the scenario against this table, and `larmor describe` prints it. */
static const larmor_parameter table[] = {
    {"stiffness", LARMOR_TYPE_REAL, .fallback = "1", .unit = "V/m^2",
     .help = "U is stiffness z^2/2"},
    {"B0", LARMOR_TYPE_REAL, .fallback = "1", .unit = "T", .help = "B at the origin"},
    {0},
};

/* These are safe for any Fortran. If yours has no COMMON, no SAVE and no variables in modules, set
 * both to false: it then runs on all the threads. */
static const larmor_global_state global_state = {.one_thread = true, .one_instance = true};

void field_electric(const double *p, const double *r, double t, double *U, double *gradient);
void field_magnetic(const double *p, const double *r, double t, double *B);

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    for (size_t i = 0; i < points->count; i++) {
        const double r[] = {points->x->x[i], points->x->y[i], points->x->z[i]};
        double gradient[3];
        field_electric(self, r, points->times ? points->times[i] : points->t, &U[i], gradient);
        larmor_set(E, i, larmor_scale(-1, larmor_vec_of(gradient)));
    }
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    for (size_t i = 0; i < points->count; i++) {
        const double r[] = {points->x->x[i], points->x->y[i], points->x->z[i]};
        double value[3];
        field_magnetic(self, r, points->times ? points->times[i] : points->t, value);
        larmor_set(B, i, larmor_vec_of(value));
    }
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    double *p = setup->allocate(setup, sizeof table / sizeof *table * sizeof *p);
    for (size_t k = 0; p && table[k].name; k++) {
        if (table[k].type != LARMOR_TYPE_REAL && table[k].type != LARMOR_TYPE_INTEGER)
            return setup->refuse(setup, table[k].name,
                                 "only a single number goes into p; pass this one in plugin.c");
        p[k] = setup->value(setup, table[k].name)->real;
    }
    field->self = p;
    field->traits = 0; /* LARMOR_TRAIT_TIME_DEPENDENT, if you use t */
    field->reads_times = true;
    field->electric = electric; /* leave out either one that is zero */
    field->magnetic = magnetic;
    return p;
}

static const larmor_extension extensions[] = {{LARMOR_GLOBAL_STATE, &global_state}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "@NAME@",         .description = "A harmonic well inside a magnetic bottle",
    .parameters = table,      .create_field = create,
    .extensions = extensions,
};
