/* A *curve*: a vector during one step, as a Bezier polynomial in s from 0 to 1. It stays within the
 * convex hull of its Bezier points. */
#ifndef SURFACE_CURVE_H
#define SURFACE_CURVE_H

#include <larmor/kernel.h>

#include <float.h>

#define NEVER 2.0 /* a value of s that stands for "not on this curve" */

enum {
    CURVE_NODES = LARMOR_LANES,
    CURVE_MOST_DEGREE = CURVE_NODES + 3,
    CURVE_HALVINGS = 56 /* enough to narrow s down to round-off */
};

struct curve {
    int degree;
    larmor_vec3 point[CURVE_MOST_DEGREE + 1];
};

/* The cubic with these values and rates at the two ends of a step h. */
struct curve curve_between(const larmor_vec3 *value, const larmor_vec3 *rate, double h);
/* The s of inner node k. */
double curve_node(size_t k);
/* The curve of the highest degree, which also has the values `inner` at the inner nodes. */
struct curve curve_through(const larmor_vec3 *value, const larmor_vec3 *rate, double h,
                           const larmor_vectors *inner);
/* Estimates unknown rates at the two ends, from the polynomial through the values alone. */
void curve_infer_rates(const larmor_vec3 *value, double h, const larmor_vectors *inner,
                       larmor_vec3 *rate);

void curve_split(const struct curve *whole, double s, struct curve *before, struct curve *after);
larmor_vec3 curve_at(const struct curve *curve, double s);
/* How far an orbit can be from the cubic through the ends of its step. */
double curve_margin(const struct curve *cubic);

/* The *grain*: the round-off of a distance that is computed at x. */
static inline double grain_at(larmor_vec3 x)
{
    return 64 * DBL_EPSILON * larmor_norm(x);
}

/* The larger grain of a curve's two ends. */
static inline double curve_grain(const struct curve *curve)
{
    return fmax(grain_at(curve->point[0]), grain_at(curve->point[curve->degree]));
}

#endif
