/* The exact flow of v' = v x B over a time h, for fixed B. With theta = |h B|,
 *
 *     v <- v + h (sin theta / theta) v x B + h^2 ((1 - cos theta) / theta^2) (v x B) x B.
 *
 * The error is a few units of round-off, times theta where that exceeds 1. */
#ifndef LARMOR_ROTATION_H
#define LARMOR_ROTATION_H

#include <larmor/kernel.h>

typedef struct larmor_rotation {
    larmor_vectors B;
    larmor_scalars first, second; /* the factors of v x B and of (v x B) x B */
} larmor_rotation;

/* sin(a)/a and cos(a) from a^2, by their Taylor series, which reach round-off for |a| <= 2. */
LARMOR_INLINE double larmor_series_sinc(double a2)
{
    const double c[] = {1.0,
                        -1 / 6.0,
                        1 / 120.0,
                        -1 / 5040.0,
                        1 / 362880.0,
                        -1 / 39916800.0,
                        1 / 6227020800.0,
                        -1 / 1307674368000.0,
                        1 / 355687428096000.0,
                        -1 / 121645100408832000.0,
                        1 / 51090942171709440000.0,
                        -1 / 25852016738884976640000.0};
    return larmor_polynomial(c, 12, a2);
}

LARMOR_INLINE double larmor_series_cos(double a2)
{
    const double c[] = {1.0,
                        -1 / 2.0,
                        1 / 24.0,
                        -1 / 720.0,
                        1 / 40320.0,
                        -1 / 3628800.0,
                        1 / 479001600.0,
                        -1 / 87178291200.0,
                        1 / 20922789888000.0,
                        -1 / 6402373705728000.0,
                        1 / 2432902008176640000.0,
                        -1 / 1124000727777607680000.0};
    return larmor_polynomial(c, 12, a2);
}

/* a - k pi for the nearest whole k. Past 1e14 no digit of the phase is left, so that gives NaN. */
LARMOR_INLINE double larmor_reduce_angle(double a)
{
    const double rounder = 6755399441055744.0; /* adding 1.5 * 2^52 rounds to a whole number */
    const double k = (a * 0.3183098861837907 + rounder) - rounder;
    /* pi in two parts; the first is short enough for its product with k to be exact. */
    const double reduced = (a - k * 3.1415926218032837) - k * 3.178650954705639e-08;
    return a < 1e14 ? reduced : (double)NAN;
}

/* Computes the factors from rotation->B. With the half angle a = theta/2,
 * sin theta / theta = (sin a / a) cos a and (1 - cos theta) / theta^2 = (sin a / a)^2 / 2, so
 * moderate angles need no root and no division. */
LARMOR_KERNEL(larmor_rotation_prepare, (larmor_rotation * rotation, size_t count, double h),
              (rotation, count, h))
{
    larmor_scalars squares;
    double largest[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 B = larmor_get(&rotation->B, i);
        const double a2 = (h * h / 4) * larmor_dot(B, B);
        const double sine = h * larmor_series_sinc(a2);
        rotation->first[i] = sine * larmor_series_cos(a2);
        rotation->second[i] = sine * sine / 2;
        squares[i] = a2;
        largest[i_lane] = larmor_max(largest[i_lane], a2);
    }
    if (larmor_largest(largest) <= 4)
        return;
    /* Only the points with a large angle change, so no point depends on its neighbours. */
    LARMOR_FOR_EACH (i, count) {
        const double a = sqrt(squares[i]);
        const double r = larmor_reduce_angle(a);
        const double sine = h * r * larmor_series_sinc(r * r) / a;
        const double first = sine * larmor_series_cos(r * r);
        const double second = sine * sine / 2;
        const double series_first = rotation->first[i];
        const double series_second = rotation->second[i];
        rotation->first[i] = squares[i] > 4 ? first : series_first;
        rotation->second[i] = squares[i] > 4 ? second : series_second;
    }
}

LARMOR_KERNEL(larmor_rotation_apply,
              (const larmor_rotation *rotation, size_t count, larmor_vectors *__restrict v),
              (rotation, count, v))
{
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 B = larmor_get(&rotation->B, i);
        const larmor_vec3 once = larmor_cross(larmor_get(v, i), B);
        const larmor_vec3 change = larmor_add_scaled(larmor_scale(rotation->first[i], once),
                                                     rotation->second[i], larmor_cross(once, B));
        larmor_set(v, i, larmor_add(larmor_get(v, i), change));
    }
}

#endif
