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

/* Whether a particle here is stopped. On a surface itself it is not. */
bool surfaces_stop_at(const struct stops *stops, larmor_vec3 x);
/* Where the curve first passes a stop, even to come back within the step; above 1 if it does not.
 */
double surfaces_first_hit(const struct stops *stops, const struct curve *curve);
/* Where the curve passes through a plane along its normal, in order. There are at most two. */
size_t surfaces_crossings(const struct curve *curve, larmor_vec3 point, larmor_vec3 normal,
                          double *where);

#endif
