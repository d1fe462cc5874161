/* How far one step of a method is from keeping volume in phase space, and from being symplectic. */
#ifndef STUDY_DEFECTS_H
#define STUDY_DEFECTS_H

#include "engine/engine.h"

struct defects {
    double volume, symplectic;
};

/* Measures the first particle's first step. Both defects are NaN under a tolerance, for guiding
 * centres and field lines, for a particle that does not move, and if the step diverges. */
bool defects_find(const struct engine_plan *plan, struct defects *defects, struct error *error);

#endif
