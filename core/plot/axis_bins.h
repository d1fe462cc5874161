/* Cuts an axis into bins: evenly, or with one bin around each value that a column takes. */
#ifndef PLOT_AXIS_BINS_H
#define PLOT_AXIS_BINS_H

#include "plot/figure.h"

/* Bins of equal width, or of equal width in the logarithm. */
bool axis_bins_create(struct axis_bins *bins, struct range range, size_t count, bool logarithmic,
                      struct figure *figure);
/* The bin of a value, or `bins.count` if it is in none. The last bin includes its upper edge. */
size_t axis_bins_find(struct axis_bins bins, double value);

/* Sorts in rising order. No value may be NaN. */
void sort_values(double *values, size_t count);

enum spacing {
    SPACING_EVEN,
    SPACING_LOGARITHMIC,
    SPACING_UNEVEN
};

/* The values must be rising. Fewer than three count as even. */
enum spacing spacing_of(const double *values, size_t count);

/* The values of a column without repeats, rising. Zero it first, and free `value` in any case. */
struct distinct {
    double *value;
    size_t count, capacity;
    double tolerance; /* values closer than this count as the same */
};

bool distinct_add(struct distinct *distinct, double value, struct error *error);
/* The index of a value that has been added. */
size_t distinct_find(const struct distinct *distinct, double value);
/* One bin for each value, centred on it. Values that are even in the logarithm are centred
 * geometrically. */
bool axis_bins_around(struct axis_bins *bins, const struct distinct *middles,
                      struct figure *figure);

#endif
