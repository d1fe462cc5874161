/* Hits on stops and crossings of the section, located within a step. */
#ifndef ENGINE_EVENTS_H
#define ENGINE_EVENTS_H

#include "engine/engine.h"

static inline bool events_wanted(const struct scenario *scenario)
{
    return scenario->stops.count || scenario->output.file[OUTPUT_SECTION].path;
}

/* Call the first before a pack's steps, and the second after each. It tells whether any particle
 * may have met a surface in step n. */
void events_begin(struct pack *pack);
bool events_near(const struct engine *engine, struct pack *pack, uint64_t n);
/* If so, for a pack that took the step from its saved state: stores the particles that stop. */
void events_locate(const struct engine *engine, struct worker *worker, uint64_t n);
/* Brings the crossings of all workers and ranks to rank 0's engine, in order. */
bool events_gather(struct engine *engine, struct error *error);

#endif
