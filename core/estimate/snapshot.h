/* A pair's state as numbers, for a checkpoint. */
#ifndef ESTIMATE_SNAPSHOT_H
#define ESTIMATE_SNAPSHOT_H

#include "estimate/pair.h"

size_t snapshot_size(const struct pair *pair);
/* Of a pair that has reached its target. */
void snapshot_take(const struct pair *pair, double *numbers);
/* Whether the numbers are of such a pair, at time t or before. */
bool snapshot_fits(const struct pair *pair, const double *numbers, size_t count, double t);
/* Puts a new pair in a state that fits it. */
bool snapshot_restore(struct pair *pair, const double *numbers, struct error *error);

#endif
