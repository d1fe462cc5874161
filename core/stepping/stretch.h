/* Stretched orbits, as <larmor/stretch.h> says. A record's time and velocity are the true ones, so
 * only what moves a centre along its way divides by the stretch. */
#ifndef STEPPING_STRETCH_H
#define STEPPING_STRETCH_H

#include "stepping/pack.h"

#define STRETCH_THAT_COUNTS 2 /* a smaller stretch hardly changes a result */

/* After a step, and before any kick. `taken` is positive where the step has become part of the
 * orbit. */
void stretch_count_turns(struct pack *pack, const double *taken);
/* For a lane that has just had a kick: if its lap is full, sets the stretch and the step for the
 * next. */
void stretch_choose(struct pack *pack, size_t lane);

#endif
