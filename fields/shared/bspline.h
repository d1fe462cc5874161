/* The compact form of a spline, for the files that implement spline.h. Its knots are the nodes,
 * and go on beyond the ends at the spacing there. */
#ifndef SHARED_BSPLINE_H
#define SHARED_BSPLINE_H

#include "places.h"

enum {
    MOST_TAPS = SPLINE_HIGHEST + 1 /* B-splines that are not zero in one cell */
};

/* An axis, or a run of its nodes. */
struct knots {
    struct axis axis;
    size_t degree;
    bool periodic;
};

/* power[j][p] is the factor of s^p in a cell's B-spline j, where s goes from 0 to 1 in the cell. */
void bspline_powers(const struct knots *knots, size_t cell, double (*power)[MOST_TAPS]);
/* The same B-splines at one s, and their derivatives by it. */
void bspline_weights(const struct knots *knots, size_t cell, double s, double *value,
                     double *slope);

/* Turns the values into coefficients, in place. */
bool bspline_fit(const larmor_setup *setup, struct spline *spline);
void bspline_sum(larmor_isa isa, const struct spline *spline, const struct spline_query *query,
                 const struct places *places);

#endif
