/* The potential in the introduction of Li and Wang, arXiv:2306.06644, with the B of their test
 * problem. Its well is about 13 deep, which makes it a hard case for auxiliary-variable methods. */
#include <larmor/field.h>

static double potential(LARMOR_UNUSED const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const double z2 = r.z * r.z;
    return r.x * r.x * r.x * (1 + 0.2 * r.x) + r.y * r.y * r.y * (r.y - 1) + z2 * z2;
}

static larmor_vec3 gradient(LARMOR_UNUSED const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return larmor_vec(r.x * r.x * (3 + 0.8 * r.x), r.y * r.y * (4 * r.y - 3), 4 * r.z * r.z * r.z);
}

static larmor_vec3 magnetic(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const double *slope = self;
    return larmor_vec(0, 0, *slope * sqrt(r.x * r.x + r.y * r.y));
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, double t)
{
    return larmor_scale(1.0 / 3, larmor_cross(magnetic(self, r, t), r));
}

LARMOR_ELECTROMAGNETIC(use_fields, potential, gradient, magnetic)
LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    double *slope = setup->allocate(setup, sizeof *slope);
    if (!slope)
        return false;
    *slope = 1 / setup->value(setup, "epsilon")->real;
    field->self = slope;
    use_fields(field);
    use_vector_potential(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"epsilon", LARMOR_TYPE_REAL, .fallback = "1", .range = "(0, inf)", .unit = "m/T",
     .help =
         "sets the magnetic field, Bz = rho/epsilon, where rho is the distance from the z axis"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "quartic",
    .description = "A deep well: U = x^3 - y^3 + x^4/5 + y^4 + z^4, B = (0, 0, rho)/epsilon",
    .parameters = parameters,
    .create_field = create,
};
