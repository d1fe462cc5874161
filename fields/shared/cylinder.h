/* Converts vectors and their gradients from cylindrical components to Cartesian ones. */
#ifndef SHARED_CYLINDER_H
#define SHARED_CYLINDER_H

#include "constants.h"

#include <larmor/kernel.h>

#include <float.h>

LARMOR_KERNEL(cylinder_radii, (const larmor_vectors *x, size_t count, double *r), (x, count, r))
{
    LARMOR_FOR_EACH (i, count)
        r[i] = sqrt(x->x[i] * x->x[i] + x->y[i] * x->y[i]);
}

LARMOR_INLINE larmor_vec3 cylinder_turned(larmor_vec3 a, double cosine, double sine)
{
    return larmor_vec(a.x * cosine - a.y * sine, a.x * sine + a.y * cosine, a.z);
}

/* Takes vectors from (r, phi, z) components to (x, y, z), in place. On the axis only z is left. */
LARMOR_KERNEL(cylinder_turn,
              (const larmor_vectors *x, const double *r, size_t count, larmor_vectors *vectors),
              (x, r, count, vectors))
{
    LARMOR_FOR_EACH (i, count) {
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): r has this count too */
        const double inverse = 1 / larmor_max(DBL_MIN, r[i]);
        const double cosine = x->x[i] * inverse;
        const double sine = x->y[i] * inverse;
        const larmor_vec3 a = larmor_get(vectors, i);
        vectors->x[i] = a.x * cosine - a.y * sine;
        vectors->y[i] = a.x * sine + a.y * cosine;
    }
}

/* On entry, `by` has the derivatives of a vector's (r, phi, z) components with respect to r, phi
 * and z. On return it has those of the (x, y, z) components with respect to x, y and z. If the
 * point is `near` the axis, the axisymmetric limit is used: a component over r becomes its
 * derivative with respect to r, and the z component has no radial slope. */
LARMOR_INLINE void cylinder_turn_slopes_at(larmor_vec3 x, double inverse_r, bool near,
                                           larmor_vec3 vector, larmor_vec3 *by)
{
    const double cosine = near ? 1 : x.x * inverse_r;
    const double sine = near ? 0 : x.y * inverse_r;
    const larmor_vec3 out = {by[0].x, by[0].y, near ? 0 : by[0].z};
    const larmor_vec3 turning = larmor_vec(-vector.y, vector.x, 0);
    const larmor_vec3 round = larmor_pick(near, larmor_vec(-out.y, out.x, 0),
                                          larmor_scale(inverse_r, larmor_add(turning, by[1])));
    by[0] =
        cylinder_turned(larmor_add_scaled(larmor_scale(cosine, out), -sine, round), cosine, sine);
    by[1] =
        cylinder_turned(larmor_add_scaled(larmor_scale(sine, out), cosine, round), cosine, sine);
    by[2] = cylinder_turned(by[2], cosine, sine);
}

/* The same for a batch. On entry slopes[1] is with respect to the arc length radius * phi. Points
 * with r <= least count as near the axis. */
LARMOR_KERNEL(cylinder_turn_slopes,
              (const larmor_vectors *x, const double *r, size_t count, double radius, double least,
               const larmor_vectors *vectors, larmor_vectors *slopes),
              (x, r, count, radius, least, vectors, slopes))
{
    LARMOR_FOR_EACH (i, count) {
        larmor_vec3 by[] = {larmor_get(&slopes[0], i),
                            larmor_scale(radius, larmor_get(&slopes[1], i)),
                            larmor_get(&slopes[2], i)};
        /* NOLINTNEXTLINE(clang-analyzer-core.*): r has this count */
        cylinder_turn_slopes_at(larmor_get(x, i), 1 / larmor_max(DBL_MIN, r[i]), r[i] <= least,
                                larmor_get(vectors, i), by);
        larmor_set(&slopes[0], i, by[0]);
        larmor_set(&slopes[1], i, by[1]);
        larmor_set(&slopes[2], i, by[2]);
    }
}

#endif
