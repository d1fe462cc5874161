/* A field that is zero for x < 1. Beyond that it is NaN, and the parameter `beyond` says whether
 * its domain ends there. */
#include <larmor/field.h>

#include <string.h>

static double potential(LARMOR_UNUSED const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return r.x < 1 ? 0 : (double)NAN;
}

static larmor_vec3 gradient(const void *self, larmor_vec3 r, double t)
{
    return larmor_vec(potential(self, r, t), 0, 0);
}

static bool contains(LARMOR_UNUSED const void *self, larmor_vec3 r, LARMOR_UNUSED double t)
{
    return r.x < 1;
}

LARMOR_ELECTRIC(use_electric, potential, gradient)
LARMOR_DOMAIN(use_domain, contains)

static bool create(const larmor_setup *setup, larmor_field *field)
{
    use_electric(field);
    if (strcmp(setup->value(setup, "beyond")->text, "outside") == 0)
        use_domain(field);
    return true;
}

static const larmor_parameter parameters[] = {
    {"beyond", LARMOR_TYPE_TEXT, .required = true, .choices = "outside, nan"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,           .kind = LARMOR_KIND_FIELD, .name = "slab",
    .description = "Ends at x = 1", .parameters = parameters,  .create_field = create,
};
