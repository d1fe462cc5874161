/* What a map that lacks a dimension stands for: a field about an axis, a planar one, or nothing. */
#ifndef GRID_SHAPE_H
#define GRID_SHAPE_H

#include "content.h"

enum shape {
    SHAPE_REFUSED,
    SHAPE_VOLUME,
    SHAPE_PLANAR, /* the same all along the axes that it lacks */
    SHAPE_AXISYMMETRIC,
    /* In (r, phi, z). */
    SHAPE_CYLINDRICAL,
    SHAPE_PROFILE
};

/* Finds the shape from the axes, and refuses parameters that do not apply to it. */
enum shape shape_find(const struct content *content, const struct lattice *axes);
/* Checks a map that is taken as planar only because it has no z, since it may be a slice of a
 * volume. */
bool shape_check_planar(struct content *content, const struct lattice *lattice);

#endif
