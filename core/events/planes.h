/* Where an orbit crosses the planes of the section. */
#ifndef EVENTS_PLANES_H
#define EVENTS_PLANES_H

#include "events/orbit.h"
#include "scenario/section.h"

enum {
    MOST_PLANE_CROSSINGS = 2 * (MOST_CROSSINGS + 1)
};

/* Whether an orbit might cross any plane, judging by its cubic before it is refined. */
bool planes_may_be_crossed(const struct section *section, const struct orbit *orbit);
/* Gives the places of the crossings of plane k up to `end`, which is NEVER if the particle goes on.
 * Returns their number. */
size_t planes_crossings(const struct section *section, size_t k, const struct orbit *orbit,
                        double end, double *where);

#endif
