/* Tests whether a mesh is closed, and welds the cracks that rounding has left between its
 * triangles. */
#ifndef MESH_SEAMS_H
#define MESH_SEAMS_H

#include "mesh/files.h"

/* Whether each edge belongs to an even number of triangles. */
bool seams_are_closed(const struct triangles *list);
/* Moves each corner to an earlier one that is within `gap` of it along each axis. */
bool seams_weld(struct triangles *list, double gap, double *furthest, struct error *error);

#endif
