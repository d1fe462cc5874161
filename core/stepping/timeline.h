/* The steps of a run, or the times of its samples. Step n is at start + n h, and the last one lands
 * on the end. */
#ifndef STEPPING_TIMELINE_H
#define STEPPING_TIMELINE_H

#include "scenario/scenario.h"

struct timeline {
    double start, end;
    double h;      /* negative in a backward run */
    double last_h; /* h itself, unless the end cuts the last step short */
    uint64_t steps;
};

/* Divides a span into steps of this length. `name` is the scenario's key for that length, for error
 * messages. */
bool timeline_make(struct timeline *timeline, const struct time_span *span, double step,
                   const char *name, struct error *error);

static inline double timeline_time(const struct timeline *timeline, uint64_t n)
{
    /* The core is compiled without fused multiply-add, so this is rounded the same on any
     * machine. */
    const double elapsed = (double)n * timeline->h;
    return n == timeline->steps ? timeline->end : timeline->start + elapsed;
}

/* The length of the step from n to n + 1. */
static inline double timeline_step(const struct timeline *timeline, uint64_t n)
{
    return n + 1 == timeline->steps ? timeline->last_h : timeline->h;
}

/* Whether the run comes to time a before time b. */
static inline bool timeline_before(const struct timeline *timeline, double a, double b)
{
    return timeline->h > 0 ? a < b : a > b;
}

/* The last n whose time is not after t. t must be within the run. */
uint64_t timeline_count(const struct timeline *timeline, double t);

/* The first multiple of `every` after n. */
static inline uint64_t next_multiple(uint64_t n, uint64_t every)
{
    return n - n % every + every;
}

static inline uint64_t min_count(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

#endif
