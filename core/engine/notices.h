/* What the engine tells the user as it goes. */
#ifndef ENGINE_NOTICES_H
#define ENGINE_NOTICES_H

#include "engine/engine.h"

/* Sets the limits that the tallies watch. */
void notices_arm(struct engine *engine);
/* Warns of each alarm in the engine's tally, once. */
void notices_alarms(struct engine *engine);
void notices_start(const struct engine *engine);
/* Reports a particle that has just ended, if it has diverged. */
void notices_ended(struct engine *engine, size_t index);

#endif
