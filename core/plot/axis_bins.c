/* Finds the edges of bins, and the bin of a value. */
#include "plot/axis_bins.h"

#include <stdlib.h>
#include <string.h>

/* Values count as evenly spaced if each is within this fraction of a spacing of its ideal place.
 * That allows for a spreadsheet's rounding, and is too small to see. */
#define UNEVENNESS 0.02

static bool allocate(struct axis_bins *bins, size_t count, struct figure *figure)
{
    *bins = (struct axis_bins){
        arena_array(&figure->arena, count + 1, sizeof(double), figure->error), count};
    return bins->edge;
}

bool axis_bins_create(struct axis_bins *bins, struct range range, size_t count, bool logarithmic,
                      struct figure *figure)
{
    if (!allocate(bins, count, figure))
        return false;
    const double width =
        (logarithmic ? log(range.high) - log(range.low) : range.high - range.low) / (double)count;
    for (size_t b = 0; b < count; b++)
        bins->edge[b] =
            logarithmic ? range.low * exp((double)b * width) : range.low + (double)b * width;
    bins->edge[count] = range.high;
    return true;
}

/* How many of the rising values are at or below this one. */
static size_t count_up_to(const double *values, size_t count, double value)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (values[middle] <= value)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

size_t axis_bins_find(struct axis_bins bins, double value)
{
    return value >= bins.edge[0] && value <= bins.edge[bins.count]
               ? count_up_to(bins.edge, bins.count, value) - 1
               : bins.count;
}

static int compare_values(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

void sort_values(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_values);
}

/* The largest distance of a value from its place under even spacing, in spacings. */
static double unevenness(const double *values, size_t count, bool logarithmic)
{
    const double first = logarithmic ? log(values[0]) : values[0];
    const double last = logarithmic ? log(values[count - 1]) : values[count - 1];
    const double spacing = (last - first) / (double)(count - 1);
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fmax(
            most, fabs(((logarithmic ? log(values[i]) : values[i]) - first) / spacing - (double)i));
    return most;
}

enum spacing spacing_of(const double *values, size_t count)
{
    if (count < 3)
        return SPACING_EVEN;
    const double plain = unevenness(values, count, false);
    return plain <= UNEVENNESS                                              ? SPACING_EVEN
           : values[0] > 0 && unevenness(values, count, true) <= UNEVENNESS ? SPACING_LOGARITHMIC
                                                                            : SPACING_UNEVEN;
}

size_t distinct_find(const struct distinct *distinct, double value)
{
    return count_up_to(distinct->value, distinct->count, value + distinct->tolerance) - 1;
}

bool distinct_add(struct distinct *distinct, double value, struct error *error)
{
    const size_t at = count_up_to(distinct->value, distinct->count, value + distinct->tolerance);
    if (at && distinct->value[at - 1] >= value - distinct->tolerance)
        return true;
    if (!array_reserve(&distinct->value, &distinct->capacity, distinct->count + 1, sizeof value,
                       error))
        return false;
    memmove(distinct->value + at + 1, distinct->value + at,
            (distinct->count++ - at) * sizeof value);
    distinct->value[at] = value;
    return true;
}

bool axis_bins_around(struct axis_bins *bins, const struct distinct *middles, struct figure *figure)
{
    const double *middle = middles->value;
    const size_t count = middles->count;
    if (count == 1) { /* a lone value does not tell the bin's width */
        const double half = *middle == 0 ? 0.5 : fabs(*middle) / 200;
        return axis_bins_create(bins, (struct range){*middle - half, *middle + half}, 1, false,
                                figure);
    }
    const bool logarithmic = spacing_of(middle, count) == SPACING_LOGARITHMIC;
    if (!allocate(bins, count, figure))
        return false;
    double *edge = bins->edge;
    for (size_t b = 1; b < count; b++)
        edge[b] =
            logarithmic ? sqrt(middle[b - 1]) * sqrt(middle[b]) : middle[b - 1] / 2 + middle[b] / 2;
    const double last = middle[count - 1];
    edge[0] = logarithmic ? *middle * (*middle / edge[1]) : 2 * *middle - edge[1];
    edge[count] = logarithmic ? last * (last / edge[count - 1]) : 2 * last - edge[count - 1];
    return true;
}
