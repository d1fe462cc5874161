/* Shares the particles among the ranks by what they cost. Each rank keeps a run of ids, and the
 * runs stay in the order of the ranks, so no output can tell where they end. */
#ifndef ENGINE_BALANCE_H
#define ENGINE_BALANCE_H

#include "engine/segment.h"

/* A zeroed one does nothing. */
struct balance {
    double room;            /* the most that a rank may hold, over an even share */
    double *cost;           /* of each rank */
    double *first, *wanted; /* each rank's first id, and then the total: as it is, and is to be */
    double *own;            /* this rank's part of one of those */
};

/* For a rank with an even share of particles, of which each takes so many bytes. It sets their
 * capacity. It is collective. */
bool balance_create(struct balance *balance, const struct engine_plan *plan, double bytes_each,
                    struct particles *particles, struct arena *arena, struct error *error);
/* Between segments, of which this was the last. It is collective. */
void balance_ranks(struct balance *balance, const struct engine_plan *plan,
                   const struct segment *segment, struct particles *particles);

#endif
