/* Loops over a batch that are written once and compiled for each instruction set.
 * They vectorise with the flags that `pkg-config --cflags larmor-plugin` gives. */
#ifndef LARMOR_KERNEL_H
#define LARMOR_KERNEL_H

#include <larmor/plugin.h>

#include <math.h>
#include <string.h>

#define LARMOR_INLINE static inline __attribute__((always_inline, unused))
#define LARMOR_UNUSED __attribute__((unused))
#define LARMOR_PI 3.14159265358979323846

typedef struct larmor_vec3 {
    double x, y, z;
} larmor_vec3;

LARMOR_INLINE larmor_vec3 larmor_vec(double x, double y, double z)
{
    const larmor_vec3 a = {x, y, z};
    return a;
}

LARMOR_INLINE larmor_vec3 larmor_vec_of(const double *three)
{
    return larmor_vec(three[0], three[1], three[2]);
}

LARMOR_INLINE larmor_vec3 larmor_get(const larmor_vectors *vectors, size_t i)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): it loses track of a batch's count */
    return larmor_vec(vectors->x[i], vectors->y[i], vectors->z[i]);
}

LARMOR_INLINE void larmor_set(larmor_vectors *vectors, size_t i, larmor_vec3 a)
{
    vectors->x[i] = a.x;
    vectors->y[i] = a.y;
    vectors->z[i] = a.z;
}

/* s a */
LARMOR_INLINE larmor_vec3 larmor_scale(double s, larmor_vec3 a)
{
    return larmor_vec(s * a.x, s * a.y, s * a.z);
}

/* a + s b */
LARMOR_INLINE larmor_vec3 larmor_add_scaled(larmor_vec3 a, double s, larmor_vec3 b)
{
    return larmor_vec(a.x + s * b.x, a.y + s * b.y, a.z + s * b.z);
}

LARMOR_INLINE larmor_vec3 larmor_add(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

LARMOR_INLINE larmor_vec3 larmor_subtract(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_vec(a.x - b.x, a.y - b.y, a.z - b.z);
}

/* first ? a : b, in a form that vectorises. */
LARMOR_INLINE larmor_vec3 larmor_pick(bool first, larmor_vec3 a, larmor_vec3 b)
{
    return larmor_vec(first ? a.x : b.x, first ? a.y : b.y, first ? a.z : b.z);
}

LARMOR_INLINE double larmor_dot(larmor_vec3 a, larmor_vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

LARMOR_INLINE double larmor_norm(larmor_vec3 a)
{
    return sqrt(larmor_dot(a, a));
}

LARMOR_INLINE larmor_vec3 larmor_cross(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/* The Lorentz factor from u = gamma v and 1/c^2. */
LARMOR_INLINE double larmor_gamma(larmor_vec3 u, double inverse_c2)
{
    return sqrt(1 + inverse_c2 * larmor_dot(u, u));
}

/* The kinetic energy per unit mass, (gamma - 1) c^2, in a form that does not cancel at
 * low speed. */
LARMOR_INLINE double larmor_kinetic_energy(larmor_vec3 u, double inverse_c2)
{
    return larmor_dot(u, u) / (1 + larmor_gamma(u, inverse_c2));
}

/* c[0] + c[1] x + ... + c[count - 1] x^(count - 1), for a constant even count up to 32.
 * Even and odd terms run as two chains, which halves the latency. */
LARMOR_INLINE double larmor_polynomial(const double *c, int count, double x)
{
    if (count == 2)
        return c[0] + x * c[1];
    const double x2 = x * x;
    double even = c[count - 2];
    double odd = c[count - 1];
#pragma GCC unroll 16
    for (int k = count - 4; k >= 2; k -= 2) {
        even = even * x2 + c[k];
        odd = odd * x2 + c[k + 1];
    }
    /* The leading term goes in last, so that only one rounding is of its size. */
    return c[0] + x * (c[1] + x * (even + x * odd));
}

/* For hashes and checksums. */
LARMOR_INLINE uint64_t larmor_bits(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The larger of two numbers; a NaN in `b` is passed over. Unlike fmax, it vectorises. */
LARMOR_INLINE double larmor_max(double a, double b)
{
    return b > a ? b : a;
}

/* The largest of LARMOR_LANES numbers. Inside LARMOR_FOR_EACH (i, ...), gather them with
 * lanes[i_lane] = larmor_max(lanes[i_lane], value). */
LARMOR_INLINE double larmor_largest(const double *lanes)
{
    return larmor_max(larmor_max(larmor_max(lanes[0], lanes[4]), larmor_max(lanes[2], lanes[6])),
                      larmor_max(larmor_max(lanes[1], lanes[5]), larmor_max(lanes[3], lanes[7])));
}

/* for (size_t i = 0; i < count; i++), where no iteration depends on another, and the count is a
 * multiple of LARMOR_LANES, as that of a batch is; any other is rounded up. Points go in blocks
 * of LARMOR_LANES, so each runs the same instructions whatever the count; i_lane is the index
 * within the block. Do not `break`. */
#if defined(__clang__)
#define LARMOR_INDEPENDENT _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#else
#define LARMOR_INDEPENDENT _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#endif
/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are names and parameter lists. */
#define LARMOR_FOR_EACH(i, count)                                                                  \
    for (size_t i##_block = 0, i##_end = (count); i##_block < i##_end; i##_block += LARMOR_LANES)  \
    LARMOR_INDEPENDENT for (size_t i##_lane = 0, i = i##_block; i##_lane < LARMOR_LANES;           \
                            i##_lane++, i++)

#if defined(__x86_64__)
#define LARMOR_TARGET_AVX2 __attribute__((target("avx2,fma")))
#define LARMOR_TARGET_AVX512 __attribute__((target("avx2,fma,avx512f,avx512dq,avx512vl")))
#else
#define LARMOR_TARGET_AVX2
#define LARMOR_TARGET_AVX512
#endif

/* One copy of the code for each instruction set, so that every caller gets the same rounding. */
#if defined(__clang__)
#define LARMOR_VARIANT static __attribute__((noinline, flatten, unused))
#else
#define LARMOR_VARIANT static __attribute__((noinline, noclone, flatten, unused))
#endif
#define LARMOR_LIST(...) __VA_ARGS__

/* Defines `static void name(larmor_isa isa, parameters...)` from the body that follows:
 *
 *     LARMOR_KERNEL(drift, (const larmor_batch *batch, double h), (batch, h))
 *     {
 *         LARMOR_FOR_EACH (i, batch->count)
 *             batch->x->x[i] += h * batch->v->x[i];
 *     }
 *
 * is called as drift(batch->isa, batch, h). Functions that the body calls are inlined into it. */
#define LARMOR_KERNEL(name, parameters, arguments)                                                 \
    LARMOR_INLINE void name##_body parameters;                                                     \
    LARMOR_VARIANT void name##_baseline parameters                                                 \
    {                                                                                              \
        name##_body arguments;                                                                     \
    }                                                                                              \
    LARMOR_VARIANT LARMOR_TARGET_AVX2 void name##_avx2 parameters                                  \
    {                                                                                              \
        name##_body arguments;                                                                     \
    }                                                                                              \
    LARMOR_VARIANT LARMOR_TARGET_AVX512 void name##_avx512 parameters                              \
    {                                                                                              \
        name##_body arguments;                                                                     \
    }                                                                                              \
    LARMOR_INLINE void name(larmor_isa isa, LARMOR_LIST parameters)                                \
    {                                                                                              \
        if (isa >= LARMOR_ISA_AVX512)                                                              \
            name##_avx512 arguments;                                                               \
        else if (isa == LARMOR_ISA_AVX2)                                                           \
            name##_avx2 arguments;                                                                 \
        else                                                                                       \
            name##_baseline arguments;                                                             \
    }                                                                                              \
    LARMOR_INLINE void name##_body parameters

/* A kernel that has a parameter `batch`, and in which LARMOR_STEP(h, i) is particle i's true step,
 * h * batch->pace[i]. The product is left out where the particles have no clocks of their own. */
#define LARMOR_STEP_KERNEL(name, parameters, arguments)                                            \
    LARMOR_INLINE void name##_paced(bool larmor_own, const double *larmor_pace,                    \
                                    LARMOR_LIST parameters);                                       \
    LARMOR_KERNEL(name, parameters, arguments)                                                     \
    {                                                                                              \
        if (batch->own_clocks)                                                                     \
            name##_paced(true, batch->pace, LARMOR_LIST arguments);                                \
        else                                                                                       \
            name##_paced(false, NULL, LARMOR_LIST arguments);                                      \
    }                                                                                              \
    LARMOR_INLINE void name##_paced(bool larmor_own, const double *larmor_pace,                    \
                                    LARMOR_LIST parameters)
#define LARMOR_STEP(h, i) (larmor_own ? (h)*larmor_pace[i] : (h))

/* A LARMOR_STEP_KERNEL that also has `motion`, through which it changes x and v. Its sums are then
 * compensated where the batch has remainders, at no cost where it has none. */
#define LARMOR_MOTION_KERNEL(name, parameters, arguments)                                          \
    LARMOR_INLINE void name##_moving(bool larmor_own, const double *larmor_pace,                   \
                                     larmor_motion motion, LARMOR_LIST parameters);                \
    LARMOR_STEP_KERNEL(name, parameters, arguments)                                                \
    {                                                                                              \
        if (batch->remainders)                                                                     \
            name##_moving(larmor_own, larmor_pace, larmor_motion_of(batch, true),                  \
                          LARMOR_LIST arguments);                                                  \
        else                                                                                       \
            name##_moving(larmor_own, larmor_pace, larmor_motion_of(batch, false),                 \
                          LARMOR_LIST arguments);                                                  \
    }                                                                                              \
    LARMOR_INLINE void name##_moving(LARMOR_UNUSED bool larmor_own,                                \
                                     LARMOR_UNUSED const double *larmor_pace,                      \
                                     larmor_motion motion, LARMOR_LIST parameters)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct larmor_motion {
    bool compensated;
    larmor_vectors *x, *v, *remainders;
} larmor_motion;

LARMOR_INLINE larmor_motion larmor_motion_of(const larmor_batch *batch, bool compensated)
{
    const larmor_motion motion = {compensated, batch->x, batch->v, batch->remainders};
    return motion;
}

/* y += s a, and returns the new y. If the sum is compensated, the remainder keeps what rounding
 * left out, and the next sum adds it back (Kahan's summation). */
LARMOR_INLINE larmor_vec3 larmor_sum_into(larmor_vectors *y, bool compensated,
                                          larmor_vectors *remainder, size_t i, double s,
                                          larmor_vec3 a)
{
    const larmor_vec3 old = larmor_get(y, i);
    const larmor_vec3 change =
        larmor_add_scaled(compensated ? larmor_get(remainder, i) : old, s, a);
    const larmor_vec3 sum = compensated ? larmor_add(old, change) : change;
    if (compensated)
        larmor_set(remainder, i, larmor_subtract(change, larmor_subtract(sum, old)));
    larmor_set(y, i, sum);
    return sum;
}

/* x += s a for particle i. */
LARMOR_INLINE void larmor_move(larmor_motion motion, size_t i, double s, larmor_vec3 a)
{
    larmor_sum_into(motion.x, motion.compensated, motion.remainders, i, s, a);
}

/* v += s a, and returns the new v. */
LARMOR_INLINE larmor_vec3 larmor_accelerate(larmor_motion motion, size_t i, double s, larmor_vec3 a)
{
    return larmor_sum_into(motion.v, motion.compensated,
                           motion.compensated ? motion.remainders + 1 : NULL, i, s, a);
}

#endif
