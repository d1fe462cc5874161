/* Converts sizes of velocities, and draws them from a power law. */
#include "source/size.h"

double size_to_u(const struct particle_source *source, double size, double inverse_c2)
{
    const enum size_kind size_kind = source->velocity.size_kind;
    if (size_kind == SIZE_IS_SPEED) {
        const double beta = size * sqrt(inverse_c2);
        return beta < 1 ? size / sqrt((1 - beta) * (1 + beta)) : (double)NAN;
    }
    const double per_mass = size / source->species.mass;
    if (size_kind == SIZE_IS_RIGIDITY)
        return per_mass * fabs(source->species.charge) / LIGHT_SPEED;
    return size_kind == SIZE_IS_MOMENTUM ? per_mass : size_of_energy(per_mass, inverse_c2);
}

/* Inverts the cumulative distribution. The density of log(size) falls exponentially from one of the
 * two bounds. Measuring from that bound avoids overflow, and keeps precision for an index near
 * -1. */
double size_draw_power_law(double index, double least, double most, struct random *random)
{
    const double rate = fabs(index + 1);
    const double range = log(most / least);
    const double share = random_uniform(random);
    const double depth = rate > 0 ? -log1p(share * expm1(-rate * range)) / rate : share * range;
    return index > -1 ? fmax(least, most * exp(-depth)) : fmin(most, least * exp(depth));
}
