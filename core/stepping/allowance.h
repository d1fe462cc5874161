/* The error test of a run with a tolerance: how long each lane's step was allowed to be. */
#ifndef STEPPING_ALLOWANCE_H
#define STEPPING_ALLOWANCE_H

#include "stepping/control.h"

/* Call after stepper_attempt. Gives each lane the length of step at which its error would just meet
 * the tolerance, or NaN if the attempt produced no valid state. */
void allowance_find(const struct control *control, const struct pack *pack,
                    const struct step_results *results, double *allowed);

#endif
