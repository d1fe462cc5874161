/* Sums a beam's moments, and gives its parameters. */
#include "results/beam.h"

#include <math.h>

/* A determinant below this fraction of the product of the two variances is round-off. */
#define NO_AREA 1e-13

const char *const beam_column_names[BEAM_COLUMNS] = {"emittance", "normalized_emittance", "alpha",
                                                     "beta"};

void beam_add(double *sums, const struct row *row, size_t along, size_t plane, double weight,
              double total)
{
    const size_t axis = beam_axis(along, plane);
    double d[BEAM_MEANS] = {row->x[axis], row->v[axis] / fabs(row->v[along]),
                            row->gamma * row->v[axis]};
    for (size_t k = 0; k < BEAM_MEANS; k++) {
        if (total > 0)
            d[k] -= sums[k] / total;
        else
            sums[k] += weight * d[k];
    }
    if (!(total > 0))
        return;
    sums[BEAM_PLACE_PLACE] += weight * d[BEAM_PLACE] * d[BEAM_PLACE];
    sums[BEAM_PLACE_SLOPE] += weight * d[BEAM_PLACE] * d[BEAM_SLOPE];
    sums[BEAM_SLOPE_SLOPE] += weight * d[BEAM_SLOPE] * d[BEAM_SLOPE];
    sums[BEAM_PLACE_MOMENTUM] += weight * d[BEAM_PLACE] * d[BEAM_MOMENTUM];
    sums[BEAM_MOMENTUM_MOMENTUM] += weight * d[BEAM_MOMENTUM] * d[BEAM_MOMENTUM];
}

static double area_of(double aa, double ab, double bb)
{
    const double square = aa * bb - ab * ab;
    return square <= NO_AREA * aa * bb ? 0 : sqrt(square);
}

/* Alpha and beta are NaN for a beam with no emittance. */
void beam_columns(const double *sums, double total, double light_speed, double *columns)
{
    const double xx = sums[BEAM_PLACE_PLACE] / total;
    const double xs = sums[BEAM_PLACE_SLOPE] / total;
    const double emittance = area_of(xx, xs, sums[BEAM_SLOPE_SLOPE] / total);
    columns[0] = emittance;
    columns[1] =
        area_of(xx, sums[BEAM_PLACE_MOMENTUM] / total, sums[BEAM_MOMENTUM_MOMENTUM] / total) /
        light_speed;
    columns[2] = emittance > 0 ? -xs / emittance : (double)NAN;
    columns[3] = emittance > 0 ? xx / emittance : (double)NAN;
}
