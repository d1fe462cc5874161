/* The test problem of Li and Wang, arXiv:2306.06644, section 3:
 * U = strength / rho and B = (0, 0, rho) / epsilon, with rho^2 = x^2 + y^2. */
#include <larmor/field.h>

struct radial {
    double strength;
    double slope; /* 1 / epsilon */
};

static double rho(larmor_vec3 r)
{
    return sqrt(r.x * r.x + r.y * r.y);
}

static double potential(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct radial *radial = self;
    return radial->strength * (1 / rho(r));
}

static larmor_vec3 gradient(const void *self, larmor_vec3 r, double t)
{
    const double inverse = 1 / rho(r); /* the same division as in U, so it is done once */
    const double factor = -potential(self, r, t) * (inverse * inverse);
    return larmor_vec(factor * r.x, factor * r.y, 0);
}

static larmor_vec3 magnetic(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct radial *radial = self;
    return larmor_vec(0, 0, radial->slope * rho(r));
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, double t)
{
    return larmor_scale(1.0 / 3, larmor_cross(magnetic(self, r, t), r));
}

LARMOR_ELECTROMAGNETIC(use_fields, potential, gradient, magnetic)
LARMOR_MAGNETIC(use_magnetic, magnetic)
LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct radial *radial = setup->allocate(setup, sizeof *radial);
    if (!radial)
        return false;
    radial->strength = setup->value(setup, "strength")->real;
    radial->slope = 1 / setup->value(setup, "epsilon")->real;
    field->self = radial;
    if (radial->strength != 0)
        use_fields(field);
    else /* U would be 0/0 on the axis */
        use_magnetic(field);
    use_vector_potential(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"epsilon", LARMOR_TYPE_REAL, .fallback = "1", .range = "(0, inf)", .unit = "m/T",
     .help =
         "sets the magnetic field, Bz = rho/epsilon, where rho is the distance from the z axis"},
    {"strength", LARMOR_TYPE_REAL, .fallback = "0.01", .unit = "V m",
     .help = "sets the potential, U = strength/rho"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "radial",
    .description = "Li and Wang's test problem: U = strength/rho, B = (0, 0, rho)/epsilon",
    .parameters = parameters,
    .create_field = create,
};
