/* Geodetic coordinates on the ellipsoid of WGS 84, in Earth-fixed metres. */
#ifndef BASE_EARTH_H
#define BASE_EARTH_H

#include <larmor/kernel.h>

#define EARTH_EQUATOR 6378137.0
#define EARTH_POLE (EARTH_EQUATOR * (1 - 1 / 298.257223563))

/* How far the ellipsoid reaches along a unit vector. */
LARMOR_INLINE double earth_extent(larmor_vec3 up)
{
    return sqrt(EARTH_EQUATOR * EARTH_EQUATOR * (up.x * up.x + up.y * up.y) +
                EARTH_POLE * EARTH_POLE * up.z * up.z);
}

/* The point at an altitude above the place whose vertical is `up`. */
static inline larmor_vec3 earth_place(larmor_vec3 up, double altitude)
{
    const double across = EARTH_EQUATOR * EARTH_EQUATOR / earth_extent(up) + altitude;
    const double along = EARTH_POLE * EARTH_POLE / earth_extent(up) + altitude;
    return larmor_vec(across * up.x, across * up.y, along * up.z);
}

static inline larmor_vec3 earth_vertical_at(double latitude, double longitude)
{
    return larmor_vec(cos(latitude) * cos(longitude), cos(latitude) * sin(longitude),
                      sin(latitude));
}

/* The vertical through a point, by two turns of Bowring's iteration (Survey Review 23, 1976). They
 * reach round-off from 3,000 km below the ground upward. */
LARMOR_INLINE larmor_vec3 earth_vertical(larmor_vec3 x)
{
    const double focal = EARTH_EQUATOR * EARTH_EQUATOR - EARTH_POLE * EARTH_POLE;
    const double p = sqrt(x.x * x.x + x.y * x.y) + 1e-100;
    double out = p * (EARTH_POLE * EARTH_POLE / (EARTH_EQUATOR * EARTH_EQUATOR));
    double up = x.z;
#pragma GCC unroll 2
    for (int turn = 0; turn < 2; turn++) {
        const double inverse = 1 / earth_extent(larmor_vec(out, 0, up));
        const double cosine = EARTH_EQUATOR * out * inverse;
        const double sine = EARTH_POLE * up * inverse;
        out = fabs(p - focal / EARTH_EQUATOR * cosine * cosine * cosine);
        up = x.z + focal / EARTH_POLE * sine * sine * sine;
    }
    const double inverse = 1 / sqrt(out * out + up * up);
    return larmor_vec(out * inverse * (x.x / p), out * inverse * (x.y / p), up * inverse);
}

LARMOR_INLINE double earth_altitude(larmor_vec3 x)
{
    const larmor_vec3 up = earth_vertical(larmor_vec(fabs(x.x) + 1e-9, x.y, x.z));
    return larmor_dot(larmor_vec(fabs(x.x), x.y, x.z), up) - earth_extent(up);
}

#endif
