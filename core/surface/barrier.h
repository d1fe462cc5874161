/* Where a curve first hits a barrier, of any shape. */
#ifndef SURFACE_BARRIER_H
#define SURFACE_BARRIER_H

#include "surface/shape.h"

/* The signed distance from the barrier: negative on the side where a particle is stopped. */
static inline double barrier_clearance(const struct barrier *barrier, larmor_vec3 x)
{
    const double distance = barrier->shape.kind->distance(&barrier->shape, x);
    return barrier->inside ? distance : -distance;
}

/* The round-off of the clearance at x. */
static inline double barrier_grain(const struct barrier *barrier, larmor_vec3 x)
{
    return grain_at(x) + grain_at(larmor_vec_of(barrier->shape.center));
}

/* The change of the clearance from x - step to x + step, along each axis. */
larmor_vec3 barrier_slope(const struct barrier *barrier, larmor_vec3 x, double step);
/* The normal at a hit that was reached along `heading`. It is not a unit vector. */
larmor_vec3 barrier_normal(const struct barrier *barrier, larmor_vec3 x, larmor_vec3 heading);

/* The s at which the curve first crosses the barrier, even if it returns within the step; or
 * NEVER. */
double barrier_first_hit(const struct barrier *barrier, const struct curve *curve, bool first_step);
/* A cheaper form, which may be early by 1/4096 of the step, and may count a near miss as a hit. */
double barrier_rough_hit(const struct barrier *barrier, const struct curve *curve);
/* Whether an orbit that stays within `margin` of the cubic might hit the barrier. */
bool barrier_may_be_hit(const struct barrier *barrier, const struct curve *cubic, double margin);

#endif
