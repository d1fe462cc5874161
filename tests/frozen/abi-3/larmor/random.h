/* A particle's own random numbers, in forms that vectorise. The generator is SplitMix64: Steele,
 * Lea and Flood, "Fast splittable pseudorandom number generators", 2014. */
#ifndef LARMOR_RANDOM_H
#define LARMOR_RANDOM_H

#include <larmor/kernel.h>
#include <larmor/vectormath.h>

typedef uint64_t larmor_random;

LARMOR_INLINE uint64_t larmor_random_bits(larmor_random *random)
{
    uint64_t z = *random += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

/* The number in (0, 1) whose binary digits begin with the highest 51 of these bits. */
LARMOR_INLINE double larmor_fraction_of(uint64_t bits)
{
    double from_1_to_2 = 0;
    bits = bits >> 12 | UINT64_C(0x3ff0000000000001);
    memcpy(&from_1_to_2, &bits, sizeof bits);
    return from_1_to_2 - 1;
}

/* In (0, 1), with neither end. */
LARMOR_INLINE double larmor_uniform(larmor_random *random)
{
    return larmor_fraction_of(larmor_random_bits(random));
}

/* The unit vector in the xy plane that is this fraction of a turn anticlockwise from -x. It takes
 * the sine of a quarter of the angle from a short series, and doubles the angle twice. */
LARMOR_INLINE larmor_vec3 larmor_turned_by(double share)
{
    const double sines[] = {1,
                            -1 / 6.0,
                            1 / 120.0,
                            -1 / 5040.0,
                            1 / 362880.0,
                            -1 / 39916800.0,
                            1 / 6227020800.0,
                            -1 / 1307674368000.0};
    const double angle = LARMOR_PI / 2 * (share - 0.5);
    const double s = angle * larmor_polynomial(sines, 8, angle * angle);
    const double cosine = 1 - 2 * s * s;
    const double sine = 2 * s * sqrt(1 - s * s);
    return larmor_vec(1 - 2 * sine * sine, 2 * sine * cosine, 0);
}

/* A unit vector in the xy plane. */
LARMOR_INLINE larmor_vec3 larmor_on_circle(larmor_random *random)
{
    return larmor_turned_by(larmor_uniform(random));
}

/* A unit vector in any direction. Each of its two angles takes half of the bits. */
LARMOR_INLINE larmor_vec3 larmor_isotropic(larmor_random *random)
{
    const uint64_t bits = larmor_random_bits(random);
    const double z = 2 * larmor_fraction_of(bits) - 1;
    const larmor_vec3 across =
        larmor_scale(sqrt((1 - z) * (1 + z)), larmor_turned_by(larmor_fraction_of(bits << 32)));
    return larmor_vec(across.x, across.y, z);
}

/* Two standard normal numbers, as x and y, by Box and Muller's transform. */
LARMOR_INLINE larmor_vec3 larmor_normal_pair(larmor_random *random)
{
    const double radius = sqrt(-2 * log(larmor_uniform(random)));
    return larmor_scale(radius, larmor_on_circle(random));
}

LARMOR_INLINE double larmor_normal(larmor_random *random)
{
    return larmor_normal_pair(random).x;
}

/* Three standard normal numbers. */
LARMOR_INLINE larmor_vec3 larmor_normal_vector(larmor_random *random)
{
    const larmor_vec3 pair = larmor_normal_pair(random);
    return larmor_vec(pair.x, pair.y, larmor_normal(random));
}

#endif
