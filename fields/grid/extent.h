/* Where a map's faces, holes and narrow features are, as seen from a point. */
#ifndef GRID_EXTENT_H
#define GRID_EXTENT_H

#include "../shared/spline.h"

struct extent {
    const struct spline *spline;
    bool round;   /* its first axis is a radius */
    float *clear; /* for each cell: the least distance to a feature plus its width */
    double least; /* of those, and of half the map's sides */
};

bool extent_create(const larmor_setup *setup, const struct spline *spline, bool round,
                   struct extent *extent);

/* These take the map's own coordinates. The first gives the share of one point's way, which has
 * this length. */
double extent_reach(const struct extent *extent, const double *at, const double *way,
                    double length);
void extent_face(const struct extent *extent, size_t count, const double *const *at, double *side);

#endif
