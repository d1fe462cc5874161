/* Finds particles that left the meshes without a hit, or that started on the wrong side of a
 * mesh. */
#ifndef RESULTS_LEAKS_H
#define RESULTS_LEAKS_H

#include "engine/engine.h"

/* Warns of such particles after the run. It is collective. */
bool leaks_tell(const struct engine *engine, struct error *error);

#endif
