/* A quick test of all lanes, for whether a watched quantity may pass a threshold or an extreme
 * within the step. */
#ifndef EVENTS_SCREEN_H
#define EVENTS_SCREEN_H

#include "events/watch.h"

/* Call after each lane has taken a step h[i] from t[i], and the energies have been measured. Sets
 * the watch's `next`, `wanted` and `undefined`, and each quantity's `near`. Returns whether any
 * lane is wanted. */
bool screen_step(struct watch *watch, const struct pack *pack, const double *t, const double *h);

#endif
