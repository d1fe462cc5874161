#ifndef OUTPUT_RANKS_H
#define OUTPUT_RANKS_H

#include "engine/plan.h"

/* Refuses ranks that would not trace and write the same run. It is collective, and must come before
 * the engine, whose own exchanges depend on the scenario. */
bool ranks_accept(const struct engine_plan *plan, struct error *error);

#endif
