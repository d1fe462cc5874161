/* A force from the user's expressions. The core evaluates them, since they may use any quantity. */
#include <larmor/interaction.h>

static void force(LARMOR_UNUSED const void *self, const larmor_bodies *bodies, larmor_vectors *a)
{
    const size_t size = bodies->count * sizeof(double);
    memcpy(a->x, bodies->readings[0], size);
    memcpy(a->y, bodies->readings[1], size);
    memcpy(a->z, bodies->readings[2], size);
}

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    for (size_t k = 0; k < 3; k++)
        if (!larmor_surroundings_of(setup)->read(setup, "acceleration", k, "constants"))
            return false;
    interaction->force = force;
    return true;
}

static const larmor_parameter parameters[] = {
    {"acceleration", LARMOR_TYPE_TEXT_VECTOR, .required = true, .unit = "m/s^2",
     .help = "the force over the rest mass, as three expressions in any quantities"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*",
     .help = "named numbers for the expressions, each with any unit"},
    {0},
};

static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {{LARMOR_INTERACTION, &maker}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_INTERACTION,
    .name = "force",
    .description = "A force of your own, such as a drag or gravity, from expressions",
    .parameters = parameters,
    .extensions = extensions,
};
