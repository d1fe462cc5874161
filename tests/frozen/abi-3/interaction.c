/* An interaction as written for ABI 3: Langevin's equation,
 *
 *     du = -rate u dt + spread sqrt(2 rate) dW,
 *
 * with the drag as a force and the noise as a kick. Each part of u tends to the variance spread^2.
 *
 * Once released, never edit it: it stands for the plugins that users have built. */
#include <larmor/interaction.h>

typedef struct bath {
    double rate, spread;
} bath;

static larmor_vec3 drag(const void *data, larmor_body p)
{
    const bath *self = data;
    return larmor_scale(-self->rate, p.u);
}
LARMOR_FORCE(set_force, drag)

static larmor_kicked shake(const void *data, larmor_body p, double h, larmor_random *random)
{
    const bath *self = data;
    const double size = self->spread * sqrt(2 * self->rate * h);
    return (larmor_kicked){larmor_add_scaled(p.u, size, larmor_normal_vector(random)), self->rate};
}
LARMOR_KICK(set_kick, shake)

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    bath *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    self->rate = setup->value(setup, "rate")->real;
    self->spread = setup->value(setup, "spread")->real;
    interaction->self = self;
    set_force(interaction);
    if (self->spread > 0)
        set_kick(interaction);
    interaction->uniform = true;
    return true;
}

static const larmor_parameter parameters[] = {
    {"rate", LARMOR_TYPE_REAL, .required = true, .range = "(0, inf)", .unit = "1/s",
     .help = "of the drag"},
    {"spread", LARMOR_TYPE_REAL, .fallback = "0", .range = "[0, inf)", .unit = "m/s",
     .help = "the thermal speed"},
    LARMOR_INTERVAL_PARAMETER,
    {0},
};

static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {{LARMOR_INTERACTION, &maker}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_INTERACTION,
    .name = "frozen-bath",    .description = "Langevin's drag and noise",
    .parameters = parameters, .extensions = extensions,
};
