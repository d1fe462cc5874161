/* Between Cartesian and cylindrical components. */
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

#endif
