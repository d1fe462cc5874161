/* The driver of a run with a fixed step, which all particles share. */
#ifndef ENGINE_FIXED_H
#define ENGINE_FIXED_H

#include "engine/segment.h"

struct fixed_driver {
    uint64_t stride; /* steps between checks of the energy */
    bool watched;
    uint64_t span; /* the number of steps in the next segment */
};

struct fixed_driver fixed_make(uint64_t particles, uint64_t steps, bool watched);
/* Sets the segment's end, at step `limit` or before. */
void fixed_plan(const struct fixed_driver *driver, struct segment *segment, uint64_t limit);
void fixed_run(const struct fixed_driver *driver, const struct segment *segment,
               const struct workers *workers);
/* After a segment: chooses the length of the next from its cost. */
void fixed_adapt(struct fixed_driver *driver, const struct segment *segment,
                 struct segment_cost cost);

#endif
