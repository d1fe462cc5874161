/* Where a curve crosses a plane. */
#ifndef SURFACE_CROSSING_H
#define SURFACE_CROSSING_H

#include "surface/curve.h"

struct plane {
    larmor_vec3 point, normal;
};

enum {
    MOST_CROSSINGS = (CURVE_MOST_DEGREE + 1) / 2
};

static inline double plane_height(struct plane plane, larmor_vec3 x)
{
    return larmor_dot(larmor_subtract(x, plane.point), plane.normal);
}

/* The least height of the curve's Bezier points, which is a lower bound for the whole curve. */
double plane_least_height(struct plane plane, const struct curve *curve);
/* Gives each s at which the curve crosses the plane in the normal's direction, in order. `where`
 * needs room for MOST_CROSSINGS. */
size_t plane_crossings(struct plane plane, const struct curve *curve, double *where);

/* Cautious tests for an orbit that is only within curve_margin of the cubic. */
bool plane_may_be_crossed(struct plane plane, const struct curve *cubic);
bool plane_may_be_below(struct plane plane, const struct curve *cubic);

#endif
