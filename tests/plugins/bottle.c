/* A magnetic bottle with its vector potential and its gradient, either of which can be
 * made wrong. */
#include <larmor/field.h>

struct bottle {
    double of_A, of_slope;
};

static larmor_vec3 magnetic(LARMOR_UNUSED const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return larmor_vec(-r.x * r.z, -r.y * r.z, 1 + r.z * r.z);
}

static larmor_vec3 slope(const void *self, larmor_vec3 r, LARMOR_UNUSED double t, larmor_vec3 e)
{
    return larmor_vec(-e.x * r.z - r.x * e.z, -e.y * r.z - r.y * e.z,
                      ((const struct bottle *)self)->of_slope * r.z * e.z);
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return larmor_scale(((const struct bottle *)self)->of_A * (1 + r.z * r.z),
                        larmor_vec(-r.y, r.x, 0));
}

LARMOR_MAGNETIC(use_magnetic, magnetic)
LARMOR_MAGNETIC_GRADIENT(use_gradient, magnetic, slope)
LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct bottle *bottle = setup->allocate(setup, sizeof *bottle);
    if (!bottle)
        return false;
    *bottle =
        (struct bottle){setup->value(setup, "of_A")->real, setup->value(setup, "of_slope")->real};
    field->self = bottle;
    use_magnetic(field);
    use_gradient(field);
    use_vector_potential(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"of_A", LARMOR_TYPE_REAL, .fallback = "0.5", .help = "right at 0.5"},
    {"of_slope", LARMOR_TYPE_REAL, .fallback = "2", .help = "right at 2"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_FIELD,
    .name = "bottle",         .description = "A magnetic bottle",
    .parameters = parameters, .create_field = create,
};
