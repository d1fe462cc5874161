/* E = (cos t, 0, 0), in each of the ways that a field can take the time. */
#include <larmor/field.h>

static double potential(LARMOR_UNUSED const void *self, larmor_vec3 r, double t)
{
    return -r.x * cos(t);
}

static larmor_vec3 gradient(LARMOR_UNUSED const void *self, LARMOR_UNUSED larmor_vec3 r, double t)
{
    return larmor_vec(-cos(t), 0, 0);
}

LARMOR_ELECTRIC(use_electric, potential, gradient)

static void at_one_time(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    for (size_t i = 0; i < points->count; i++) {
        U[i] = potential(self, larmor_get(points->x, i), points->t);
        larmor_set(E, i, larmor_vec(cos(points->t), 0, 0));
    }
}

/* Edges that change in time: the reach is t, and after t = 1 every point is on a face. */
static void reach(LARMOR_UNUSED const void *self, const larmor_points *points,
                  const larmor_vectors *way, double *share)
{
    for (size_t i = 0; i < points->count; i++)
        share[i] = points->t / way->x[i];
}

static void face(const void *self, const larmor_points *points, double *side)
{
    for (size_t i = 0; i < points->count; i++)
        side[i] = points->t > 1 ? *(const double *)self : 0;
}

static void pulse(LARMOR_UNUSED const void *self, const larmor_points *points, double *U,
                  larmor_vectors *E)
{
    const double on = points->t > 3 && points->t < 3.5;
    for (size_t i = 0; i < points->count; i++) {
        U[i] = -on * points->x->x[i];
        larmor_set(E, i, larmor_vec(on, 0, 0));
    }
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    const char *way = setup->value(setup, "way")->text;
    if (strcmp(way, "macros") == 0)
        use_electric(field);
    else
        field->electric = strcmp(way, "undeclared-pulse") == 0 ? pulse : at_one_time;
    field->reads_times = strcmp(way, "macros") == 0 || strcmp(way, "boast") == 0;
    field->traits = strstr(way, "undeclared") ? 0 : LARMOR_TRAIT_TIME_DEPENDENT;
    if (setup->value(setup, "side")->given) {
        double *side = setup->allocate(setup, sizeof *side);
        if (!side)
            return false;
        *side = setup->value(setup, "side")->real;
        field->self = side;
        field->reach = reach;
        field->face = face;
    }
    return true;
}

static const larmor_parameter parameters[] = {
    {"way", LARMOR_TYPE_TEXT, .required = true,
     .choices = "macros, once, boast, undeclared, undeclared-pulse"},
    {"side", LARMOR_TYPE_REAL, .help = "of its faces; it then has those and a reach"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "shaker",         .description = "A uniform E that oscillates",
    .parameters = parameters, .create_field = create,
};
