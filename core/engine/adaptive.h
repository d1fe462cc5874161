/* The driver of a run with a tolerance, in which each particle has its own time and step. */
#ifndef ENGINE_ADAPTIVE_H
#define ENGINE_ADAPTIVE_H

#include "engine/segment.h"
#include "stepping/control.h"

#include <stdatomic.h>

struct adaptive_driver {
    struct control control;
    double length;         /* the span of time of the next segment */
    atomic_size_t next;    /* how many of the active particles the threads have loaded */
    atomic_size_t arrived; /* how many have reached the segment's end, or have ended */
};

void adaptive_make(struct adaptive_driver *driver, const struct engine_plan *plan,
                   const struct timeline *timeline);
/* Chooses each particle's first step. */
void adaptive_begin(const struct adaptive_driver *driver, const struct segment *start,
                    const struct workers *workers);
/* Sets the segment's end, at the time `limit` or before. */
void adaptive_plan(struct adaptive_driver *driver, struct segment *segment,
                   const struct particles *particles, const struct cluster *cluster, double limit);
/* Returns whether the segment is complete. If not, it has paused so that the caller can show
 * progress and see signals, and the next call goes on with it. */
bool adaptive_run(struct adaptive_driver *driver, const struct segment *segment,
                  const struct workers *workers);
/* After a segment: chooses the length of the next from its cost. */
void adaptive_adapt(struct adaptive_driver *driver, const struct segment *segment,
                    struct segment_cost cost);

#endif
