/* A stretch of the run through which each thread takes its particles with no word to the others.
 * After it, every row up to its end is known, and none beyond. */
#ifndef ENGINE_SEGMENT_H
#define ENGINE_SEGMENT_H

#include "engine/workers.h"

struct segment {
    const struct timeline *timeline; /* under a tolerance, its steps are of max_step */
    const struct monitor *monitor;
    const struct samples *samples;
    uint64_t from, to;   /* the last steps of the timeline that are not after */
    double after, until; /* these two times */
};

/* What a segment has cost. */
struct segment_cost {
    double seconds;
    double steps;     /* of a particle */
    size_t crossings; /* they wait in memory until it ends */
};

/* The factor on the next segment's length. It aims at a tenth of a second, for progress and
 * signals, or longer where that has too few steps to outweigh loading and storing a batch. */
static inline double segment_growth(struct segment_cost cost)
{
    const double aim = cost.steps < 128 ? 2 : 0.1;
    if (cost.seconds < aim && cost.crossings < 512)
        return cost.seconds < aim / 8 ? 8 : 2;
    return cost.seconds > 4 || cost.crossings > 16384 ? 0.5 : 1;
}

#endif
