/* Where a map's faces, holes and narrow features are, as seen from a point. */
#ifndef GRID_EXTENT_H
#define GRID_EXTENT_H

#include "../shared/spline.h"

struct extent {
    const struct spline *spline;
    bool round;           /* its first axis is a radius */
    float *clear;         /* for each cell, the minimum over all features of distance + width */
    double least;         /* the minimum of `clear` and of half of each side of the map */
    const uint8_t *metal; /* with "outside: zero", the cells that end a particle; or NULL */
};

/* Call these before the fit, for each line of nodes during it, and after it. */
bool extent_create(const larmor_setup *setup, const struct spline *spline, bool round,
                   struct extent *extent);
void extent_see_line(struct extent *extent, const struct spline_line *line);
void extent_finish(struct extent *extent);

/* `at` and `way` are along the spline's axes. This gives the largest fraction of the displacement
 * `way`, whose norm is `length`, that cannot skip a narrow feature. */
double extent_reach(const struct extent *extent, const double *at, const double *way,
                    double length);
/* 1 on an upper face of the map, -1 on a lower face, and otherwise 0. */
double extent_face(const struct extent *extent, const double *at);
bool extent_is_metal(const struct extent *extent, const double *at);

#endif
