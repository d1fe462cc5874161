/* The compact form of a spline, which is a sum of B-splines. The knots are the nodes, continued
 * past each end with the spacing of the cell at that end. */
#ifndef SHARED_BSPLINE_H
#define SHARED_BSPLINE_H

#include "places.h"

enum {
    MOST_TAPS = SPLINE_HIGHEST + 1 /* B-splines that are not zero in one cell */
};

/* An axis, or an unbroken run of its nodes. */
struct knots {
    struct axis axis;
    size_t degree;
    bool periodic;
};

/* power[j][p] is the factor of s^p in a cell's B-spline j, where s goes from 0 to 1 in the cell. */
void bspline_powers(const struct knots *knots, size_t cell, double (*power)[MOST_TAPS]);
/* The values of a cell's B-splines at s, and their derivatives with respect to s. */
void bspline_weights(const struct knots *knots, size_t cell, double s, double *value,
                     double *slope);

/* Turns the values into coefficients, in place. */
bool bspline_fit(const larmor_setup *setup, struct spline *spline);
void bspline_sum(larmor_isa isa, const struct spline *spline, const struct spline_query *query,
                 const struct places *places);

#endif
