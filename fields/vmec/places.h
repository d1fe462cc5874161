/* From flux coordinates to space, and back. */
#ifndef VMEC_PLACES_H
#define VMEC_PLACES_H

#include "table.h"

/* The derivatives of the table's components by rho (R), theta (T) and phi (P). */
enum derivative {
    VALUE,
    BY_R,
    BY_T,
    BY_P,
    BY_RR,
    BY_RT,
    BY_RP,
    BY_TT,
    BY_TP,
    BY_PP,
    DERIVATIVES
};

/* The last derivative that a caller needs. */
enum detail {
    IN_PLANE = BY_T,
    FIRST = BY_P,
    SECOND = BY_PP
};

/* A batch of points. */
struct places {
    larmor_scalars r, phi, z;
    larmor_scalars a, b; /* rho cos(theta) and rho sin(theta); a is NaN beyond rho = 1 */
    /* The coordinates at which the table was read. rho is kept a little off the axis, where B is
     * 0/0. */
    larmor_scalars rho, theta;
    larmor_scalars of[COMPONENTS][DERIVATIVES];
    size_t count;
};

/* Maps a whole batch of points, evenly spaced in theta round one surface in one section. It sets
 * all but r and z. */
void places_map_ring(larmor_isa isa, const struct table *table, double rho, double phi,
                     struct places *places);
/* From r, phi, z and a guess at a and b, finds the true a and b and the derivatives there. */
void places_find(larmor_isa isa, const struct table *table, enum detail detail,
                 struct places *places);

/* R_theta Z_rho - R_rho Z_theta, which is the Jacobian over R. */
LARMOR_INLINE double places_area(const struct places *places, size_t i)
{
    return places->of[R][BY_T][i] * places->of[Z][BY_R][i] -
           places->of[R][BY_R][i] * places->of[Z][BY_T][i];
}

/* One step of Newton's method toward (r, z), from where the table was read. Returns the new a and b
 * as x and y. */
LARMOR_INLINE larmor_vec3 places_step(const struct places *places, size_t i, double r, double z)
{
    const double rho = places->rho[i];
    const double a = places->a[i] + 1e-100;
    const double b = places->b[i];
    const double dr = r - places->of[R][VALUE][i];
    const double dz = z - places->of[Z][VALUE][i];
    const double scale = 1 / (places_area(places, i) * sqrt(a * a + b * b));
    const double out =
        rho * places_area(places, i) + places->of[R][BY_T][i] * dz - places->of[Z][BY_T][i] * dr;
    const double round = rho * (places->of[Z][BY_R][i] * dr - places->of[R][BY_R][i] * dz);
    return larmor_vec(scale * (out * a - round * b), scale * (out * b + round * a), 0);
}

#endif
