/* Draws a beam by its Twiss parameters. In each plane, with x' = px/pz,
 * <x^2> = emittance beta, <x x'> = -emittance alpha, and <x'^2> = emittance (1 + alpha^2)/beta. */
#include "source/beam.h"

#include "source/size.h"

/* Gamma v at the middle of the distribution of the velocity's size. */
static double central_u(const struct particle_source *source, const struct scenario *scenario)
{
    const double size = source->velocity.size;
    return size_to_u(source,
                     source->size_spread == SPREAD_UNIFORM ? (size + source->size_other) / 2 : size,
                     scenario_inverse_c2(scenario));
}

double beam_emittance(const struct particle_source *source, const struct scenario *scenario,
                      size_t plane)
{
    const double given = source->beam.emittance[plane];
    return source->beam.normalized ? given * scenario->light_speed / central_u(source, scenario)
                                   : given;
}

/* The beam's own y axis. If its two planes are alike, any direction across the beam will do. */
static larmor_vec3 second_axis(const struct beam *beam, larmor_vec3 along)
{
    const larmor_vec3 y = larmor_cross(along, larmor_vec_of(beam->x_axis));
    if (larmor_norm(y) >= BEAM_LEAST_SINE)
        return larmor_scale(1 / larmor_norm(y), y);
    return direction_tilt(along, 0, beam->has_planes ? (double)NAN : 1, 0);
}

static double draw_momentum(const struct particle_source *source, const struct scenario *scenario,
                            struct random *random)
{
    const struct beam *beam = &source->beam;
    double ratio = -1;
    while (ratio < 0)
        ratio = 1 + beam->spread * random_normal(random);
    if (!beam->of_energy || beam->spread == 0)
        return ratio;
    /* Converts the ratio of kinetic energies T to that of momenta: u^2 is proportional to T (gamma
     * + 1). */
    const double gamma =
        larmor_gamma(larmor_vec(central_u(source, scenario), 0, 0), scenario_inverse_c2(scenario));
    return sqrt(ratio * (2 + ratio * (gamma - 1)) / (gamma + 1));
}

struct ray beam_draw(const struct particle_source *source, const struct scenario *scenario,
                     struct random *random)
{
    const struct beam *beam = &source->beam;
    const larmor_vec3 along = larmor_vec_of(source->velocity.a);
    const larmor_vec3 y = second_axis(beam, along);
    const larmor_vec3 axes[] = {larmor_cross(y, along), y};
    larmor_vec3 offset = {0, 0, 0};
    larmor_vec3 heading = along;
    for (size_t k = 0; k < 2; k++) {
        const double emittance = beam_emittance(source, scenario, k);
        const double first = random_normal(random);
        const double second = random_normal(random);
        offset = larmor_add_scaled(offset, sqrt(emittance * beam->beta[k]) * first, axes[k]);
        heading = larmor_add_scaled(
            heading, sqrt(emittance / beam->beta[k]) * (second - beam->alpha[k] * first), axes[k]);
    }
    /* The bunch's length moves a particle along its own direction, so that the Twiss parameters
     * hold where it crosses the central plane. */
    offset = larmor_add_scaled(offset, beam->length * random_normal(random), heading);
    return (struct ray){offset, larmor_scale(1 / larmor_norm(heading), heading),
                        draw_momentum(source, scenario, random)};
}
