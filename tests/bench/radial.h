/* What the adaptive peers share: the equation on `radial`, and their starting points. */
#ifndef BENCH_RADIAL_H
#define BENCH_RADIAL_H

#include <math.h>
#include <stdio.h>

#define ORBIT_END 1000.0

static inline void radial_slope(const double *y, double *slope)
{
    const double rho = sqrt(y[0] * y[0] + y[1] * y[1]);
    const double push = 0.01 / (rho * rho * rho);
    slope[0] = y[3];
    slope[1] = y[4];
    slope[2] = y[5];
    slope[3] = rho * y[4] + push * y[0];
    slope[4] = -rho * y[3] + push * y[1];
    slope[5] = 0;
}

/* Particle 0 is the paper's. */
static inline void radial_start(long particle, long particles, double *y)
{
    const double start[] = {0.1 * (double)particle / (double)particles, 1, 0.1, 0.09, 0.05, 0.2};
    for (int k = 0; k < 6; k++)
        y[k] = start[k];
}

static inline void radial_print(const double *y)
{
    printf("%.17g %.17g %.17g %.17g %.17g %.17g\n", y[0], y[1], y[2], y[3], y[4], y[5]);
}

#endif
