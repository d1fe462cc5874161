/* Stretched orbits; see <larmor/stretch.h>. A record's time and velocity stay the true ones. Only a
 * guiding centre's displacement is slowed, through pack_orbit_step and pack_velocity. */
#ifndef STEPPING_STRETCH_H
#define STEPPING_STRETCH_H

#include "stepping/pack.h"

#define STRETCH_THAT_COUNTS 2 /* a smaller stretch hardly changes a result */

/* Counts turning points in z. Call it after a step and before any kick. `taken` is positive in the
 * lanes whose steps were accepted. */
void stretch_count_turns(struct pack *pack, const double *taken);
/* For a lane that has just had a kick: if its lap is over, chooses the stretch for the next lap,
 * and scales the step to match. */
void stretch_choose(struct pack *pack, size_t lane);

#endif
