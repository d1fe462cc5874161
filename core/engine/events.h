/* Hits on stops and crossings of the section, located within a step. */
#ifndef ENGINE_EVENTS_H
#define ENGINE_EVENTS_H

#include "engine/engine.h"

static inline bool events_wanted(const struct scenario *scenario)
{
    return scenario->stops.count || scenario->output.file[OUTPUT_SECTION].path;
}

/* For a pack that has just taken step n from its saved state. Stores the particles that stop. */
void events_locate(const struct engine *engine, struct worker *worker, uint64_t n);
/* Brings the crossings of all workers and ranks to rank 0's engine, in order. */
bool events_gather(struct engine *engine, struct error *error);

#endif
