/* Where a map's faces, holes and narrow features are, as seen from a point. */
#ifndef GRID_EXTENT_H
#define GRID_EXTENT_H

#include "../shared/spline.h"

struct extent {
    const struct spline *spline;
    bool round;           /* its first axis is a radius */
    float *clear;         /* for each cell: the least distance to a feature plus its width */
    double least;         /* of those, and of half the map's sides */
    const uint8_t *metal; /* NULL, or the cells that end a particle where all else is empty */
};

/* Before the fit, during it, and after it. */
bool extent_create(const larmor_setup *setup, const struct spline *spline, bool round,
                   struct extent *extent);
void extent_see_line(struct extent *extent, const struct spline_line *line);
void extent_finish(struct extent *extent);

/* These take the map's own coordinates. The first gives the share of one point's way, which has
 * this length. */
double extent_reach(const struct extent *extent, const double *at, const double *way,
                    double length);
double extent_face(const struct extent *extent, const double *at);
bool extent_is_metal(const struct extent *extent, const double *at);

#endif
