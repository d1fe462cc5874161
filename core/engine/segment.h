/* A segment is a span of the run's time through which each thread takes its particles without
 * communicating. After it, every row up to its end is known, and none beyond. */
#ifndef ENGINE_SEGMENT_H
#define ENGINE_SEGMENT_H

#include "engine/workers.h"

#define LEAST_SEGMENT 1e-12 /* relative to t, under a tolerance: well above its round-off */

struct segment {
    const struct timeline *timeline; /* under a tolerance, its step is max_step */
    const struct monitor *monitor;
    const struct samples *samples;
    /* The last steps of the timeline that are not later than `after` and `until`. */
    uint64_t from, to;
    double after, until; /* the times at which the segment begins and ends */
};

/* What a segment has cost. */
struct segment_cost {
    double seconds;
    double steps;     /* for each particle */
    size_t crossings; /* rows of the section, which are held in memory until the segment ends */
};

/* The factor by which the next segment is to be longer. It aims at a tenth of a second of wall
 * time, so that progress and signals are prompt, or at two seconds where a segment has too few
 * steps to outweigh loading and storing a batch. */
static inline double segment_growth(struct segment_cost cost)
{
    const double aim = cost.steps < 128 ? 2 : 0.1;
    if (cost.seconds < aim && cost.crossings < 512)
        return cost.seconds < aim / 8 ? 8 : 2;
    return cost.seconds > 4 || cost.crossings > 16384 ? 0.5 : 1;
}

#endif
