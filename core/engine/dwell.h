/* Sums the time that particles spend in the bins of histograms. Each thread has its own `dwell`.
 *
 * A sample is the state at a random time within a step, found by stepping a copy of the particle.
 * Its weight is the duration that it stands for: a part of that step, or a block of several steps.
 * So no time is lost or counted twice, and there is no bias from long steps or from steps that are
 * in phase with an orbit. */
#ifndef ENGINE_DWELL_H
#define ENGINE_DWELL_H

#include "stepping/stepper.h"
#include "sums/bins.h"

struct dwell;

struct dwell *dwell_new(const struct engine_plan *plan, struct particles *particles,
                        struct bins *bins, struct arena *arena, struct error *error);
/* Samples steps that are final. Each lane's step began at the time `from`, in the pack's saved
 * state, and lasted for `length`, which may be 0. */
void dwell_take_steps(struct dwell *dwell, const struct pack *pack, const double *from,
                      const double *length);
/* Ends a lane's unfinished block. Call it when the particle takes no more steps. */
void dwell_close(struct dwell *dwell, const struct pack *pack, size_t lane);
/* Adds the queued samples to the bins; otherwise they wait until they fill a batch. `dwell` may be
 * NULL. */
void dwell_flush(struct dwell *dwell);

#endif
