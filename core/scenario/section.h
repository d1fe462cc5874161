/* The key `output.section`. */
#ifndef SCENARIO_SECTION_H
#define SCENARIO_SECTION_H

#include "scenario/definitions.h"
#include "surface/crossing.h"

struct section {
    const struct plane *plane;
    size_t planes;
    /* NULL, or the angle round the z axis of each plane. Only the half-plane at that angle then
     * counts, and a crossing in either direction is a row. */
    const double *phi;
    struct level level; /* used when there is no plane; a NULL value means 0 */
};

/* *file gets the value of the key `file`, or NULL. */
bool section_read(const struct reader *reader, const struct node *node, struct section *section,
                  const struct node **file);

#endif
