/* A point dipole at the origin. Like Earth's, its field points along +z at the equator:
 * B = B0 R^3 (r^2 z_hat - 3 z r) / r^5. */
#include <larmor/field.h>

#define EARTH_FIELD 3.07e-5
#define EARTH_RADIUS 6371.2e3
/* m: a smaller radius is only a reference length, not a planet's surface. */
#define LEAST_PLANET 1e5

struct dipole {
    double moment; /* B0 R^3 */
    double radius;
};

static larmor_vec3 magnetic(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct dipole *dipole = self;
    const double r2 = larmor_dot(r, r);
    return larmor_scale(dipole->moment / (r2 * r2 * sqrt(r2)),
                        larmor_vec(-3 * r.z * r.x, -3 * r.z * r.y, r2 - 3 * r.z * r.z));
}

/* The derivative of B along the unit vector e. */
LARMOR_INLINE larmor_vec3 slope(const void *self, larmor_vec3 r, double t, larmor_vec3 e)
{
    const struct dipole *dipole = self;
    const double r2 = larmor_dot(r, r);
    const double outward = larmor_dot(e, r);
    const larmor_vec3 above = larmor_add_scaled(
        larmor_add_scaled(larmor_vec(0, 0, 2 * outward), -3 * e.z, r), -3 * r.z, e);
    return larmor_add_scaled(larmor_scale(dipole->moment / (r2 * r2 * sqrt(r2)), above),
                             -5 * outward / r2, magnetic(self, r, t));
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct dipole *dipole = self;
    const double r2 = larmor_dot(r, r);
    return larmor_scale(dipole->moment / (r2 * sqrt(r2)), larmor_vec(r.y, -r.x, 0));
}

LARMOR_MAGNETIC(use_magnetic, magnetic)
LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)
LARMOR_MAGNETIC_GRADIENT(use_gradient, magnetic, slope)

static const char *start_warning(const void *self, const double *x)
{
    const struct dipole *dipole = self;
    return larmor_norm(larmor_vec_of(x)) < dipole->radius / 2
               ? "that is far inside the planet; a position is in metres from its centre, so add km"
               : NULL;
}

static double value_or(const larmor_setup *setup, const char *name, double earths)
{
    const larmor_value *value = setup->value(setup, name);
    return value->given ? value->real : setup->si ? earths : 1;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct dipole *dipole = setup->allocate(setup, sizeof *dipole);
    if (!dipole)
        return false;
    dipole->radius = value_or(setup, "radius", EARTH_RADIUS);
    dipole->moment = value_or(setup, "equatorial_field", EARTH_FIELD) * pow(dipole->radius, 3);
    field->self = dipole;
    field->start_warning = setup->si && dipole->radius >= LEAST_PLANET ? start_warning : NULL;
    use_magnetic(field);
    use_vector_potential(field);
    use_gradient(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"equatorial_field", LARMOR_TYPE_REAL, .unit = "T",
     .help = "Bz on the equator at `radius`; by default 1, or in SI Earth's 3.07e-5 T"},
    {"radius", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "m",
     .help = "the distance at which `equatorial_field` is given; by default 1, or in SI Earth's "
             "6371.2 km"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "dipole",
    .description = "A magnetic dipole whose field, like Earth's, points along +z at the equator",
    .parameters = parameters,
    .create_field = create,
};
