/* The interaction @NAME@. To begin with: Brownian motion, as a drag with random kicks.
 *
 * Edit the function, run make, and test it with `larmor check scenario.yaml -L .`
 * For a force, return du/dt from `larmor_vec3 drag(const void *self, larmor_body p)`, and use
 * LARMOR_FORCE beside LARMOR_KICK or in its place. */
#include <larmor/interaction.h>

struct parameters {
    double rate, temperature;
};

/* Returns the particle's u = gamma v after a time h, and the rate at which such kicks change u.
 * Larmor chooses h from that rate. */
static larmor_kicked kick(const void *self, larmor_body p, double h, larmor_random *random)
{
    const struct parameters *own = self;
    const double decay = exp(-own->rate * h);
    const double spread = sqrt((1 - decay * decay) * own->temperature / p.mass);
    const larmor_vec3 noise = larmor_scale(spread, larmor_normal_vector(random));
    return (larmor_kicked){larmor_add_scaled(noise, decay, p.u), own->rate};
}

/* This makes the vectorised loop over many particles. */
LARMOR_KICK(use_kick, kick)

/* Larmor checks the scenario against this table, and `larmor describe` prints it. */
static const larmor_parameter table[] = {
    {"rate", LARMOR_TYPE_REAL, .fallback = "0.1", .range = "[0, inf)", .unit = "1/s",
     .help = "of the drag"},
    {"temperature", LARMOR_TYPE_REAL, .fallback = "1", .range = "[0, inf)", .unit = "J",
     .help = "kT"},
    LARMOR_INTERVAL_PARAMETER, /* every interaction that kicks needs this row */
    {0},
};

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    struct parameters *own = setup->allocate(setup, sizeof *own);
    if (!own)
        return false;
    own->rate = setup->value(setup, "rate")->real;
    own->temperature = setup->value(setup, "temperature")->real;
    interaction->self = own;
    use_kick(interaction);
    return true;
}

static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {{LARMOR_INTERACTION, &maker}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER, .kind = LARMOR_KIND_INTERACTION,
    .name = "@NAME@",     .description = "Brownian motion",
    .parameters = table,  .extensions = extensions,
};
