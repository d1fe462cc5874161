/* A beam's rms emittance and Twiss parameters in one plane, from its weighted moments. */
#ifndef RESULTS_BEAM_H
#define RESULTS_BEAM_H

#include "quantity/row.h"

enum beam_sum {
    BEAM_PLACE, /* the first pass sums these three, for their means */
    BEAM_SLOPE,
    BEAM_MOMENTUM, /* gamma v */
    BEAM_MEANS,
    BEAM_PLACE_PLACE = BEAM_MEANS, /* the second sums products of deviations from the means */
    BEAM_PLACE_SLOPE,
    BEAM_SLOPE_SLOPE,
    BEAM_PLACE_MOMENTUM,
    BEAM_MOMENTUM_MOMENTUM,
    BEAM_SUMS
};

enum {
    BEAM_PLANES = 2,
    BEAM_COLUMNS = 4
};
extern const char *const beam_column_names[BEAM_COLUMNS];

/* The coordinate axis of transverse plane 0 or 1, for a beam that goes along the axis `along`. */
static inline size_t beam_axis(size_t along, size_t plane)
{
    return plane + (plane >= along);
}

/* `total` is 0 in the first pass over the particles, and their total weight in the second. */
void beam_add(double *sums, const struct row *row, size_t along, size_t plane, double weight,
              double total);
void beam_columns(const double *sums, double total, double light_speed, double *columns);

#endif
