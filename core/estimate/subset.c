/* Picks the particles to trace twice, from every group. */
#include "estimate/subset.h"

enum {
    SMALL_RUN = 32,
    ONE_IN = 400
};

static size_t how_many(const struct groups *groups)
{
    if (groups->particles <= SMALL_RUN)
        return (size_t)groups->particles;
    uint64_t wanted = groups->particles / ONE_IN;
    if (groups->particles < LARGE_RUN)
        wanted = groups->count < SMALL_RUN ? groups->count + LARMOR_LANES - 1 : SMALL_RUN;
    wanted -= wanted % LARMOR_LANES;
    return wanted < LARMOR_LANES  ? LARMOR_LANES
           : wanted < MOST_CHOSEN ? (size_t)wanted
                                  : MOST_CHOSEN;
}

/* The k-th of `count` indices that are spread evenly from 0 to all - 1. */
static uint64_t spread(uint64_t k, uint64_t count, uint64_t all)
{
    return count > 1 ? k * (all - 1) / (count - 1) : 0;
}

/* Every group gets the same number of places if it can fill them, so that a small group counts as
 * much as a large one. */
size_t choose_particles(const struct groups *groups, uint64_t *ids)
{
    const size_t wanted = how_many(groups);
    size_t count = 0;
    for (; groups->count >= wanted && count < wanted; count++)
        ids[count] = groups->group[spread(count, wanted, groups->count)].first_id;
    if (count)
        return count;
    uint64_t share[MOST_CHOSEN] = {0};
    for (size_t given = 0, g = 0; given < wanted; g = (g + 1) % groups->count) {
        const bool more = share[g] < groups->group[g].count;
        share[g] += more;
        given += more;
    }
    for (size_t g = 0; g < groups->count; g++)
        for (uint64_t k = 0; k < share[g]; k++)
            ids[count++] = groups->group[g].first_id + spread(k, share[g], groups->group[g].count);
    return count;
}
