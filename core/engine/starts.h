/* Gives the particles their first state. */
#ifndef ENGINE_STARTS_H
#define ENGINE_STARTS_H

#include "engine/engine.h"

/* Fills in the worker's loaded pack, and stores it. */
void starts_begin(const struct engine *engine, struct worker *worker, uint64_t unused);
/* Afterwards, refuses the scenario if some particle cannot start. A step of 0 is set from the
 * fastest gyration. */
bool starts_accept(const struct engine *engine, double *step, struct error *error);

#endif
