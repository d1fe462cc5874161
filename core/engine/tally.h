/* The worst energy errors seen, which each thread gathers for itself. */
#ifndef ENGINE_TALLY_H
#define ENGINE_TALLY_H

#include "engine/pack.h"

#define TALLY_WARNING 1e-2

struct tally {
    double physical, modified;
    /* The first sight of a physical error past TALLY_WARNING; step 0 if there is none. */
    uint64_t alarm_step, alarm_id;
};

/* Looks at a pack's energies, which are those of step n. */
void tally_watch(struct tally *tally, struct pack *pack, uint64_t n);
void tally_merge(struct tally *sum, const struct tally *part);

#endif
