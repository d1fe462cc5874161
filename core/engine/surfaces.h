/* Where a curve meets a stop or a plane. */
#ifndef ENGINE_SURFACES_H
#define ENGINE_SURFACES_H

#include "engine/curve.h"
#include "scenario/stops.h"

/* Negative inside the shape. It is convex, and changes no faster than the distance moved. */
LARMOR_INLINE double surface_distance(const struct stop *stop, enum shape shape, larmor_vec3 x)
{
    if (shape == SHAPE_BOX) {
        const larmor_vec3 below = larmor_subtract(larmor_vec_of(stop->low), x);
        const larmor_vec3 above = larmor_subtract(x, larmor_vec_of(stop->high));
        return larmor_max(larmor_max(larmor_max(below.x, above.x), larmor_max(below.y, above.y)),
                          larmor_max(below.z, above.z));
    }
    const larmor_vec3 r = larmor_subtract(x, larmor_vec_of(stop->center));
    if (shape == SHAPE_SPHERE)
        return larmor_norm(r) - stop->radius;
    const larmor_vec3 axis = larmor_vec_of(stop->axis);
    return larmor_max(larmor_norm(larmor_cross(r, axis)) - stop->radius,
                      fabs(larmor_dot(r, axis)) - stop->length / 2);
}

struct plane {
    larmor_vec3 point, normal;
};

static inline double plane_height(struct plane plane, larmor_vec3 x)
{
    return larmor_dot(larmor_subtract(x, plane.point), plane.normal);
}

#define NEVER 2.0 /* a place on a curve, for what does not happen on it */

enum {
    MOST_CROSSINGS = (CURVE_MOST_DEGREE + 1) / 2
};

/* The distance that round-off leaves unknown at a point. */
double surfaces_grain(larmor_vec3 x);
/* Whether a particle that starts here is stopped. On a surface, to within round-off, it is not. */
bool surfaces_stop_at(const struct stops *stops, larmor_vec3 x);
/* Where the curve first passes a stop, even to come back within the step. */
double surfaces_first_hit(const struct stops *stops, const struct curve *curve, bool first_step);
/* Where the curve passes through a plane along its normal, in order. */
size_t surfaces_crossings(const struct curve *curve, struct plane plane, double *where);

/* The same for an orbit that a cubic only roughly follows: whether it might. */
bool surfaces_may_hit(const struct stops *stops, const struct curve *cubic);
bool surfaces_may_cross(const struct curve *cubic, struct plane plane);
bool surfaces_may_be_above(const struct curve *cubic, struct plane plane);

#endif
