/* The ideal Penning trap: a uniform B along z, and U = voltage (z^2 - rho^2/2) / (2 size^2). */
#include <larmor/field.h>

struct penning {
    double curvature; /* voltage / size^2 */
    double B;
};

static larmor_vec3 gradient(const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct penning *penning = self;
    return larmor_scale(penning->curvature, larmor_vec(-r.x / 2, -r.y / 2, r.z));
}

static double potential(const void *self, larmor_vec3 r, double t)
{
    return larmor_dot(gradient(self, r, t), r) / 2;
}

static larmor_vec3 magnetic(const void *self, LARMOR_UNUSED larmor_vec3 r, LARMOR_UNUSED double t)
{
    const struct penning *penning = self;
    return larmor_vec(0, 0, penning->B);
}

static larmor_vec3 vector_potential(const void *self, larmor_vec3 r, double t)
{
    return larmor_scale(0.5, larmor_cross(magnetic(self, r, t), r));
}

LARMOR_ELECTROMAGNETIC(use_fields, potential, gradient, magnetic)
LARMOR_VECTOR_POTENTIAL(use_vector_potential, vector_potential)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct penning *penning = setup->allocate(setup, sizeof *penning);
    if (!penning)
        return false;
    const double size = setup->value(setup, "size")->real;
    penning->curvature = setup->value(setup, "voltage")->real / (size * size);
    penning->B = setup->value(setup, "B")->real;
    field->self = penning;
    use_fields(field);
    use_vector_potential(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"B", LARMOR_TYPE_REAL, .fallback = "1", .unit = "T",
     .help = "the uniform magnetic field along z"},
    {"voltage", LARMOR_TYPE_REAL, .fallback = "0.1", .unit = "V",
     .help = "the trap's voltage; a positive one confines a positive charge along z"},
    {"size", LARMOR_TYPE_REAL, .fallback = "1", .range = "(0, inf)", .unit = "m",
     .help = "the trap's characteristic dimension d, in U = voltage (z^2 - rho^2/2)/(2 d^2)"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "penning",
    .description = "The ideal Penning trap: U = voltage (z^2 - rho^2/2)/(2 size^2), B along z",
    .parameters = parameters,
    .create_field = create,
};
