/* A field as written for ABI 2: another field with its B multiplied, and a named scalar. Never edit
 * it: it stands for the plugins that users have built. */
#include <larmor/field.h>

struct wrapper {
    larmor_field base;
    double gain;
};

LARMOR_KERNEL(amplify, (size_t count, double gain, larmor_vectors *B), (count, gain, B))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(B, i, larmor_scale(gain, larmor_get(B, i)));
}

static void electric(const void *self, const larmor_points *points, double *U, larmor_vectors *E)
{
    const struct wrapper *wrapper = self;
    wrapper->base.electric(wrapper->base.self, points, U, E);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    const struct wrapper *wrapper = self;
    wrapper->base.magnetic(wrapper->base.self, points, B);
    amplify(points->isa, points->count, wrapper->gain, B);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    const struct wrapper *wrapper = self;
    wrapper->base.magnetic_gradient(wrapper->base.self, points, B, slopes);
    for (size_t k = 0; k <= 3; k++)
        amplify(points->isa, points->count, wrapper->gain, k < 3 ? &slopes[k] : B);
}

static void domain(const void *self, const larmor_points *points)
{
    const struct wrapper *wrapper = self;
    wrapper->base.domain(wrapper->base.self, points);
}

static void named_scalar(LARMOR_UNUSED const void *self, const larmor_points *points, size_t which,
                         double *value)
{
    for (size_t i = 0; i < points->count; i++)
        value[i] = (which ? -1 : 1) * points->x->z[i];
}

static const char *start_warning(LARMOR_UNUSED const void *self, const double *x)
{
    return x[2] < 0 ? "that is below the floor; raise it" : NULL;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    static const larmor_named_scalar scalars[] = {{"height", "m"}, {"depth", "m"}, {0}};
    struct wrapper *wrapper = setup->allocate(setup, sizeof *wrapper);
    if (!wrapper)
        return false;
    *wrapper =
        (struct wrapper){*setup->value(setup, "base")->field, setup->value(setup, "gain")->real};
    const larmor_field *base = &wrapper->base;
    if (!base->magnetic)
        return setup->refuse(setup, "base", "this has no B; give one that has");
    *field = (larmor_field){
        .self = wrapper,
        .traits = base->traits,
        .self_marking = base->self_marking,
        .scratch_size = base->scratch_size,
        .electric = base->electric ? electric : NULL,
        .magnetic = magnetic,
        .domain = base->domain ? domain : NULL,
        .reads_times = base->reads_times,
        .start_warning = start_warning,
        .magnetic_gradient = magnetic_gradient,
        .named_scalars = scalars,
        .named_scalar = named_scalar,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_FIELD, .required = true, .help = "any field"},
    {"gain", LARMOR_TYPE_REAL, .fallback = "1", .help = "multiplies its B"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "frozen-wrapper", .description = "Another field with a stronger B, for ABI 2",
    .parameters = parameters, .create_field = create,
};
