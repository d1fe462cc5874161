/* Which particles are traced twice. It goes by their ids alone. */
#ifndef ESTIMATE_SUBSET_H
#define ESTIMATE_SUBSET_H

#include "scenario/groups.h"

enum {
    MOST_CHOSEN = 128,
    LARGE_RUN = 2000 /* particles, from which on the estimate costs a few percent */
};

/* Gives their ids, rising, and returns how many there are. */
size_t choose_particles(const struct groups *groups, uint64_t *ids);

#endif
