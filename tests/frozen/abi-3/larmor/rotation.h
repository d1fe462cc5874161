/* The exact flow of v' = v x B over a time h, for fixed B. With theta = |h B|,
 *
 *     v <- v + h (sin theta / theta) v x B + h^2 ((1 - cos theta) / theta^2) (v x B) x B.
 *
 * The error is a few units of round-off, times theta where that exceeds 1.
 * Call the functions whose names start with larmor_rotation. The others here may change. */
#ifndef LARMOR_ROTATION_H
#define LARMOR_ROTATION_H

#include <larmor/kernel.h>

typedef struct larmor_rotation {
    larmor_vectors B;
    larmor_scalars first, second; /* the factors of v x B and of (v x B) x B */
    larmor_scalars squares;       /* of the angles */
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

/* The squared angles up to which a turn counts as small, and as moderate. Each has its own
 * formula. */
#define LARMOR_SMALL_TURN 0.2
#define LARMOR_MODERATE_TURN 16.0

LARMOR_INLINE larmor_vec3 larmor_turn_change(larmor_vec3 v, larmor_vec3 B, double first,
                                             double second)
{
    const larmor_vec3 once = larmor_cross(v, B);
    return larmor_add_scaled(larmor_scale(first, once), second, larmor_cross(once, B));
}

LARMOR_INLINE larmor_vec3 larmor_turned(larmor_vec3 v, larmor_vec3 B, double first, double second)
{
    return larmor_add(v, larmor_turn_change(v, B, first, second));
}

/* Replaces the factors of the points whose angle is moderate, or with `large` of those beyond. With
 * the half angle a, moderate angles need no root and no division:
 *
 *     sin theta / theta = (sin a / a) cos a      (1 - cos theta) / theta^2 = (sin a / a)^2 / 2 */
LARMOR_INLINE void larmor_turn_wide(larmor_rotation *rotation, size_t count, double step,
                                    bool paced, const double *pace, bool large)
{
    const double *squares = rotation->squares;
    LARMOR_FOR_EACH (i, count) {
        const double h = paced ? step * pace[i] : step;
        const double a = large ? sqrt(squares[i]) / 2 : 1;
        const double r = large ? larmor_reduce_angle(a) : 1;
        const double r2 = large ? r * r : squares[i] / 4;
        const double sine = h * r / a * larmor_series_sinc(r2);
        const double first = sine * larmor_series_cos(r2);
        const double second = sine * sine / 2;
        const bool own =
            large ? squares[i] > LARMOR_MODERATE_TURN
                  : (squares[i] > LARMOR_SMALL_TURN) & (squares[i] <= LARMOR_MODERATE_TURN);
        const double old_first = rotation->first[i];
        const double old_second = rotation->second[i];
        rotation->first[i] = own ? first : old_first;
        rotation->second[i] = own ? second : old_second;
    }
}

/* Each point's own angle chooses its formula, so no result depends on a neighbour. A formula that
 * no point needs is skipped. */
LARMOR_INLINE void larmor_turn_factors(larmor_rotation *rotation, size_t count, double step,
                                       bool paced, const double *pace)
{
    /* Chebyshev fits in theta^2 for small angles, good to 2e-17. */
    const double sine[] = {1.0,
                           -0.16666666666666657,
                           0.0083333333333083,
                           -0.00019841269741127578,
                           2.7557178993804905e-06,
                           -2.4971937309754294e-08};
    const double versine[] = {0.5,
                              -0.04166666666666666,
                              0.0013888888888871002,
                              -2.4801587230036887e-05,
                              2.7557219034016714e-07,
                              -2.0819480858095723e-09};
    double *squares = rotation->squares;
    double largest[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): same count */
        const double h = paced ? step * pace[i] : step;
        const larmor_vec3 B = larmor_get(&rotation->B, i);
        const double square = squares[i] = h * h * larmor_dot(B, B);
        rotation->first[i] = h * larmor_polynomial(sine, 6, square);
        rotation->second[i] = h * h * larmor_polynomial(versine, 6, square);
        largest[i_lane] = larmor_max(largest[i_lane], square);
    }
    if (larmor_largest(largest) > LARMOR_SMALL_TURN)
        larmor_turn_wide(rotation, count, step, paced, pace, false);
    if (larmor_largest(largest) > LARMOR_MODERATE_TURN)
        larmor_turn_wide(rotation, count, step, paced, pace, true);
}

/* The factors for a turn of each point over the time h rate[i]. NULL stands for rates of 1. */
LARMOR_KERNEL(larmor_rotation_prepare,
              (larmor_rotation * rotation, size_t count, double h, const double *rate),
              (rotation, count, h, rate))
{
    if (rate)
        larmor_turn_factors(rotation, count, h, true, rate);
    else
        larmor_turn_factors(rotation, count, h, false, NULL);
}

/* Turns v by the factors that were kept. */
LARMOR_KERNEL(larmor_rotation_repeat,
              (const larmor_rotation *rotation, size_t count, larmor_vectors *__restrict v),
              (rotation, count, v))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(v, i,
                   larmor_turned(larmor_get(v, i), larmor_get(&rotation->B, i), rotation->first[i],
                                 rotation->second[i]));
}

/* Turns v about rotation->B, and keeps the factors. Two passes are faster than one. */
LARMOR_INLINE void larmor_rotation_turn(larmor_isa isa, larmor_rotation *rotation, size_t count,
                                        double h, larmor_vectors *v)
{
    larmor_rotation_prepare(isa, rotation, count, h, NULL);
    larmor_rotation_repeat(isa, rotation, count, v);
}

/* The same for a batch's particles, each at its own pace. */
LARMOR_INLINE void larmor_rotation_turn_paced(larmor_isa isa, larmor_rotation *rotation,
                                              const larmor_batch *batch, double h,
                                              larmor_vectors *v)
{
    larmor_rotation_prepare(isa, rotation, batch->count, h, batch->own_clocks ? batch->pace : NULL);
    larmor_rotation_repeat(isa, rotation, batch->count, v);
}

/* What the turn whose factors were kept for point i adds to a vector. */
LARMOR_INLINE larmor_vec3 larmor_rotation_change(const larmor_rotation *rotation, size_t i,
                                                 larmor_vec3 v)
{
    return larmor_turn_change(v, larmor_get(&rotation->B, i), rotation->first[i],
                              rotation->second[i]);
}

/* Turns a batch's particles by the factors that were kept, with their remainders if they
 * have any. */
LARMOR_MOTION_KERNEL(larmor_rotation_apply,
                     (const larmor_rotation *rotation, const larmor_batch *batch),
                     (rotation, batch))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_accelerate(motion, i, 1,
                          larmor_rotation_change(rotation, i, larmor_get(motion.v, i)));
}

#endif
