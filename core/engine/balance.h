/* Shares the particles among the ranks by their cost. Each rank keeps a range of consecutive ids,
 * and the ranges stay in the order of the ranks, so no output depends on where they are divided. */
#ifndef ENGINE_BALANCE_H
#define ENGINE_BALANCE_H

#include "engine/segment.h"

/* A zeroed `balance` moves no particles. */
struct balance {
    double room;  /* the most particles that a rank may hold, in even shares */
    double *cost; /* of each rank */
    /* Each rank's first id, followed by the total number: at present, and after the move. */
    double *first, *wanted;
    double *own; /* the entries of `wanted` that this rank finds */
};

/* Raises the capacity of `particles`, which hold an even share, as far as memory allows at
 * `bytes_each` for a particle. It is collective. */
bool balance_create(struct balance *balance, const struct engine_plan *plan, double bytes_each,
                    struct particles *particles, struct arena *arena, struct error *error);
/* Moves particles between ranks if their costs are uneven. Call it after `segment` and before the
 * next. It is collective. */
void balance_ranks(struct balance *balance, const struct engine_plan *plan,
                   const struct segment *segment, struct particles *particles);

#endif
