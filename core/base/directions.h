/* Directions round an axis, given or drawn at random. */
#ifndef BASE_DIRECTIONS_H
#define BASE_DIRECTIONS_H

#include "base/random.h"

#include <larmor/kernel.h>

/* The unit vector at the polar angle with this cosine and sine from `axis`, and at the azimuth
 * `phase`, in radians. Azimuth 0 is toward the coordinate axis that is most nearly perpendicular to
 * `axis` (at a tie x, then y), and it grows anticlockwise about `axis`. */
larmor_vec3 direction_tilt(larmor_vec3 axis, double cosine, double sine, double phase);
/* A random unit vector, uniform over the directions whose cosine with `axis` is at least 1 -
 * depth. */
larmor_vec3 direction_in_cone(larmor_vec3 axis, double depth, struct random *random);

/* Turns a vector about a unit axis, by Rodrigues' formula. */
static inline larmor_vec3 direction_turn(larmor_vec3 x, larmor_vec3 axis, double cosine,
                                         double sine)
{
    return larmor_add_scaled(
        larmor_add_scaled(larmor_scale(cosine, x), sine, larmor_cross(axis, x)),
        (1 - cosine) * larmor_dot(axis, x), axis);
}

#endif
