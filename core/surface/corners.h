/* The corners of a polygon or a sheet, in its cross-section. */
#ifndef SURFACE_CORNERS_H
#define SURFACE_CORNERS_H

#include "surface/shape.h"

/* Each corner is stored as (r, 0, z), or as (x, 0, y) if the shape is planar. A polygon's corners
 * go anticlockwise, its edges do not cross, and its first corner is repeated after the last. */
struct corners {
    const larmor_vec3 *corner;
    const double *arc; /* the angle through which each edge turns left; NULL if all are straight */
    size_t edges;
    bool planar, sheet;
};

/* Reads two lists, or a file, whose path and remarks it stores in the shape. */
bool corners_read(const struct reader *reader, const struct node *node, bool sheet,
                  struct shape *shape, struct corners *corners);
void corners_print(FILE *out, const struct corners *corners);

/* The centre of an edge that is an arc. */
larmor_vec3 corners_center(const struct corners *corners, size_t edge);
/* The point at this share of an edge's length. */
larmor_vec3 corners_along(const struct corners *corners, size_t edge, double share);

#endif
