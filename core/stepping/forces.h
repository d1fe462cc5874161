/* The sum of the interactions' forces on one pack.
 *
 * Half of a force acts on each side of every step of the innermost method, so a composition or an
 * extrapolation keeps its order. An innermost method above order 2 then has order 4 at most, is not
 * symmetric, and costs three of its steps. */
#ifndef STEPPING_FORCES_H
#define STEPPING_FORCES_H

#include "stepping/encounter.h"

/* A mark beside the LARMOR_MARK_ flags: a force is not finite, or too stiff for the step. */
#define MARK_FORCE 4U

/* Fills in `extension`, an entry of the batch's list, through which a method applies the forces. */
bool forces_attach(const struct engine_plan *plan, struct lanes lanes, larmor_extension *extension,
                   struct arena *arena, struct error *error);

#endif
