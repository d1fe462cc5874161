/* The sum of the interactions' forces on one pack. */
#ifndef STEPPING_FORCES_H
#define STEPPING_FORCES_H

#include "stepping/encounter.h"

/* A mark beside the LARMOR_MARK_ flags: a force is not finite, or too stiff for the step. */
#define MARK_FORCE 4U

/* Fills in `extension`, an entry of the batch's list, through which a method applies the forces. */
bool forces_attach(const struct engine_plan *plan, struct lanes lanes, larmor_extension *extension,
                   struct arena *arena, struct error *error);

#endif
