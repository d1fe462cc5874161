/* A pair's state as numbers, for a checkpoint. */
#ifndef ESTIMATE_SNAPSHOT_H
#define ESTIMATE_SNAPSHOT_H

#include "estimate/pair.h"

size_t snapshot_size(const struct pair *pair);
/* The pair must have reached its target. */
void snapshot_take(const struct pair *pair, double *numbers);
/* Puts a new pair in the stored state. Returns false if the numbers are not those of such a pair at
 * the time t or before; the pair must then be created again. */
bool snapshot_restore(struct pair *pair, struct stored_numbers stored, double t);

static inline const struct layout *snapshot_layout(const struct pair *pair)
{
    return &pair->trace->engine.particles.layout;
}

#endif
