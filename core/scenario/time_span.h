/* The `time` key. */
#ifndef SCENARIO_TIME_SPAN_H
#define SCENARIO_TIME_SPAN_H

#include "document/reader.h"

#include <math.h>

#define LEAST_TOLERANCE 1e-14

struct time_span {
    struct place place;
    double start, end;
    double step, steps_per_gyration, tolerance; /* at most one is positive, and the others are 0 */
    double max_step;                            /* with a tolerance; 0 for the default */
};

/* 1 forward, -1 backward. */
static inline double span_direction(const struct time_span *time)
{
    return time->end < time->start ? -1 : 1;
}

static inline double span_length(const struct time_span *time)
{
    return fabs(time->end - time->start);
}

#define DEFAULT_LEAST_STEPS 1000 /* max_step defaults to the run's span over this */

/* The longest step under a tolerance. It is also a scale for other lengths, so it is capped. */
static inline double span_max_step(const struct time_span *time)
{
    const double span = span_length(time);
    if (time->max_step > 0)
        return span > 0 ? fmin(time->max_step, 1000 * span) : time->max_step;
    return span > 0 ? span / DEFAULT_LEAST_STEPS : 1;
}

/* What is known before the particles are drawn: `steps_per_gyration` may give any step. */
static inline double span_longest_step(const struct time_span *time)
{
    return time->step > 0                 ? time->step
           : time->steps_per_gyration > 0 ? span_length(time) / 10
                                          : span_max_step(time);
}

bool span_read(const struct reader *reader, const struct node *node, bool needs_step,
               struct time_span *time);
bool span_read_tolerance(const struct reader *reader, const struct node *node, const char *name,
                         double *tolerance);

#endif
