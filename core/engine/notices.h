/* What the engine tells the user as it goes. */
#ifndef ENGINE_NOTICES_H
#define ENGINE_NOTICES_H

#include "engine/engine.h"

/* Warns, once, if the tally has a large error in the physical energy. */
void notices_energy(struct engine *engine);
/* Reports a particle that has just ended, if it has diverged. */
void notices_ended(struct engine *engine, size_t index);

#endif
