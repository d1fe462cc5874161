/* Polynomials of degree 7 in each of two or three variables, through values at Chebyshev's nodes.
 * The last variable runs fastest, and each goes from -1 to 1. */
#ifndef ELECTRODES_CHEBYSHEV_H
#define ELECTRODES_CHEBYSHEV_H

#include <larmor/kernel.h>

enum {
    TERMS = LARMOR_LANES,
    SQUARE_TERMS = TERMS * TERMS,
    CUBE_TERMS = TERMS * SQUARE_TERMS
};

struct chebyshev {
    double node[TERMS];
    double to_series[TERMS][TERMS], to_powers[TERMS][TERMS];
};

void chebyshev_prepare(struct chebyshev *chebyshev);
/* Replaces `count` values at the nodes by the polynomial's coefficients in powers of the variables.
 * Returns the *tail*: the sum of the magnitudes of the Chebyshev terms of degree 7, which is a safe
 * estimate of the error. */
double chebyshev_fit(const struct chebyshev *chebyshev, size_t count, double *values);

/* Evaluates a polynomial in two variables. Returns its value as x, and its derivatives by a and b
 * as y and z. */
LARMOR_INLINE larmor_vec3 chebyshev_square(const double *c, double a, double b)
{
    double value[TERMS];
    double slope[TERMS];
    LARMOR_FOR_EACH (j, TERMS) {
        double sum = c[(TERMS - 1) * TERMS + j];
        double rate = 0;
#pragma GCC unroll 8
        for (size_t i = TERMS - 1; i > 0; i--) {
            rate = rate * a + sum;
            sum = sum * a + c[(i - 1) * TERMS + j];
        }
        value[j] = sum;
        slope[j] = rate;
    }
    larmor_vec3 sums = {value[TERMS - 1], slope[TERMS - 1], 0};
#pragma GCC unroll 8
    for (size_t j = TERMS - 1; j > 0; j--)
        sums =
            larmor_vec(sums.x * b + value[j - 1], sums.y * b + slope[j - 1], sums.z * b + sums.x);
    return sums;
}

/* Evaluates a polynomial in three variables, with its gradient. */
LARMOR_INLINE double chebyshev_cube(const double *c, larmor_vec3 x, larmor_vec3 *gradient)
{
    double value[SQUARE_TERMS];
    double slope[SQUARE_TERMS];
    LARMOR_FOR_EACH (j, SQUARE_TERMS) {
        double sum = c[(TERMS - 1) * SQUARE_TERMS + j];
        double rate = 0;
#pragma GCC unroll 8
        for (size_t i = TERMS - 1; i > 0; i--) {
            rate = rate * x.x + sum;
            sum = sum * x.x + c[(i - 1) * SQUARE_TERMS + j];
        }
        value[j] = sum;
        slope[j] = rate;
    }
    const larmor_vec3 rest = chebyshev_square(value, x.y, x.z);
    *gradient = larmor_vec(chebyshev_square(slope, x.y, x.z).x, rest.y, rest.z);
    return rest.x;
}

#endif
