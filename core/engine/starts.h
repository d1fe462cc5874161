/* Gives the particles their first state. */
#ifndef ENGINE_STARTS_H
#define ENGINE_STARTS_H

#include "engine/workers.h"

/* Refuses the scenario if some particle cannot start. If *step is 0, sets it from the fastest
 * gyration. It is collective. */
bool starts_make(const struct engine_plan *plan, const struct workers *workers, double *step,
                 struct error *error);

#endif
