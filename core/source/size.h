/* The size of a velocity, as an energy, a momentum, a rigidity or a speed. */
#ifndef SOURCE_SIZE_H
#define SOURCE_SIZE_H

#include "scenario/distribution.h"

/* Gamma v, from the kinetic energy over the mass. */
static inline double size_of_energy(double per_mass, double inverse_c2)
{
    return sqrt(per_mass * (2 + per_mass * inverse_c2));
}

/* Gamma v, from a size of the source's kind. NaN for a speed of c or more. */
double size_to_u(const struct particle_source *source, double size, double inverse_c2);
/* With a density in proportion to size^index. `least` may be 0 if the index is above -1. */
double size_draw_power_law(double index, double least, double most, struct random *random);

#endif
