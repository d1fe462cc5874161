/* Velocities from a Maxwellian or a kappa distribution. */
#ifndef SOURCE_THERMAL_H
#define SOURCE_THERMAL_H

#include "scenario/distribution.h"

/* Draws |gamma v| for a plain Maxwellian. `temperature` is kT/m. */
double thermal_draw_size(double temperature, double inverse_c2, struct random *random);
/* Draws gamma v for any other thermal source. B is used only if `follows_B`, and must then not be
 * zero. */
larmor_vec3 thermal_draw(const struct particle_source *source, larmor_vec3 B, double inverse_c2,
                         struct random *random);

#endif
