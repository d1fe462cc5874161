/* What all threads and ranks have found, brought together between segments. */
#ifndef ENGINE_CENSUS_H
#define ENGINE_CENSUS_H

#include "engine/engine.h"

/* Drops ended particles from the active list, updates the engine's counts and tally, and tells the
 * user what is new. Returns the most `seconds` of any rank. */
double census_take(struct engine *engine, double seconds);

#endif
