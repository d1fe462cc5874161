/* A scalar spline on evenly spaced nodes, as a polynomial for each cell. That is the quickest form
 * to evaluate, and takes the most memory. */
#ifndef GEQDSK_PATCHES_H
#define GEQDSK_PATCHES_H

#include "../shared/spline.h"

struct patches {
    double low[2], per_cell[2], cells[2];
    size_t terms; /* coefficients in each cell, rounded up to a multiple of 4 */
    /* [cell][power along the second axis][power along the first], in variables that run from 0 to 1
     * across the cell */
    double *factor;
};

/* From a compact spline of one or two dimensions. */
bool patches_create(const larmor_setup *setup, const struct spline *spline,
                    struct patches *patches);

/* The cell along axis k that holds x, or the nearest cell. `share` gets the position within it,
 * from 0 to 1. */
LARMOR_INLINE double patches_cell(const struct patches *patches, size_t k, double x, double *share)
{
    const double u = (x - patches->low[k]) * patches->per_cell[k];
    const double within = larmor_max(0, u); /* also for NaN */
    const double cell = floor(within < patches->cells[k] - 1 ? within : patches->cells[k] - 1);
    *share = u - cell;
    return cell;
}

#endif
