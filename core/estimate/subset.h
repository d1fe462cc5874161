/* Chooses the particles that are traced twice, by their ids alone. */
#ifndef ESTIMATE_SUBSET_H
#define ESTIMATE_SUBSET_H

#include "scenario/groups.h"

enum {
    MOST_CHOSEN = 128,
    /* From this many particles on, the estimate costs only a few percent of the run. */
    LARGE_RUN = 2000
};

/* Gives the chosen ids in rising order, and returns their number. */
size_t choose_particles(const struct groups *groups, uint64_t *ids);

#endif
