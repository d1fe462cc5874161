/* A particle's start from its group's distributions. */
#ifndef ENGINE_DRAW_H
#define ENGINE_DRAW_H

#include "scenario/scenario.h"

#include <larmor/kernel.h>

/* For the particle with this index in its group. */
larmor_vec3 draw_position(const struct group *group, uint64_t index);
/* It is gamma v in a relativistic run, and then NaN for a speed of c or more. B is the local field,
 * which must not be zero for a pitch angle. */
larmor_vec3 draw_velocity(const struct scenario *scenario, const struct group *group,
                          uint64_t index, larmor_vec3 B);

#endif
