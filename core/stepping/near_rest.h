/* Extra evaluations of a time-dependent field, for the error test of a particle that hardly moves.
 * They are rare, and are not counted among the run's evaluations. */
#ifndef STEPPING_NEAR_REST_H
#define STEPPING_NEAR_REST_H

#include "stepping/pack.h"

/* The largest |qE/m| at a lane's position, at several times from one step to `span` after the
 * step's start. `span` is negative in a backward run. */
double near_rest_force_ahead(const struct pack *pack, size_t lane, double span);
/* After a step: the share of each lane's change of E that is due to its change of position and not
 * of time. It is taken as 1 where the particle has moved by far more than round-off. */
void near_rest_find_shares(const struct pack *pack, double direction, double *share);

#endif
