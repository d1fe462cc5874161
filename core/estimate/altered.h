/* Measures how much a field's own error, such as that of a spline, moves the particles. */
#ifndef ESTIMATE_ALTERED_H
#define ESTIMATE_ALTERED_H

#include "estimate/search.h"

/* Traces some of the plan's particles in the field and in an altered form of it, and tells the user
 * the difference. `room` is workspace, with errors for all the plan's particles. */
void altered_tell(struct search *search, struct engine_plan plan, struct errors *room);

#endif
