/* An even spline of one number, as a polynomial for each cell. That is the quickest form to
 * evaluate, and the largest. */
#ifndef GEQDSK_PATCHES_H
#define GEQDSK_PATCHES_H

#include "../shared/spline.h"

struct patches {
    double low[2], per_cell[2], cells[2];
    size_t terms; /* of each cell, up to a multiple of 4 */
    /* [cell][power along the second axis][power along the first], of the shares of the cell */
    double *factor;
};

/* From a compact spline of one or two dimensions. */
bool patches_create(const larmor_setup *setup, const struct spline *spline,
                    struct patches *patches);

/* The cell that holds x, or the nearest, and the share of that at which it lies. */
LARMOR_INLINE double patches_cell(const struct patches *patches, size_t k, double x, double *share)
{
    const double u = (x - patches->low[k]) * patches->per_cell[k];
    const double within = larmor_max(0, u); /* also for NaN */
    const double cell = floor(within < patches->cells[k] - 1 ? within : patches->cells[k] - 1);
    *share = u - cell;
    return cell;
}

#endif
