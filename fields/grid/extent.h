/* Where a map's faces and holes are, as seen from a point. */
#ifndef GRID_EXTENT_H
#define GRID_EXTENT_H

#include "../shared/spline.h"

struct extent {
    const struct spline *spline;
    float *clear; /* for each cell, a distance within which there is no hole; NULL without holes */
};

bool extent_create(const larmor_setup *setup, const struct spline *spline, struct extent *extent);

/* These take the map's own coordinates, one array for each axis, and the direction likewise. */
void extent_reach(const struct extent *extent, size_t count, const double *const *at,
                  const double *const *direction, double *distance);
void extent_face(const struct extent *extent, size_t count, const double *const *at, double *side);

#endif
