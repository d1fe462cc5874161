#ifndef ENGINE_SEGMENT_H
#define ENGINE_SEGMENT_H

#include "engine/engine.h"

/* Takes the worker's loaded pack from the engine's step to step `to`, and stores it. */
void segment_run(const struct engine *engine, struct worker *worker, uint64_t to);

#endif
