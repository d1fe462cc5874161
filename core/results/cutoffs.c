/* The lower, effective and upper cutoff of a scan. */
#include "results/cutoffs.h"

#include <math.h>

const char *const cutoff_column_names[CUTOFF_COLUMNS] = {"lower_cutoff", "effective_cutoff",
                                                         "upper_cutoff"};

/* Value i stands for a band that reaches half-way to each neighbour. Returns the band's width times
 * the fraction of its weight that is in `part`. */
static double band_of(const double *const *rows, size_t i, size_t at, enum cutoff_sum part)
{
    const double *sums = rows[i] + at + 1;
    return sums[part] > 0 ? sums[part] / (sums[CUTOFF_ALLOWED] + sums[CUTOFF_FORBIDDEN]) *
                                (rows[i + 1][at] - rows[i - 1][at]) / 2
                          : 0;
}

double cutoffs_doubt(const double *const *rows, size_t count, size_t at)
{
    double width = 0;
    for (size_t i = 1; i + 1 < count; i++)
        width += band_of(rows, i, at, CUTOFF_UNDECIDED);
    return width;
}

/* The effective cutoff is the upper one, less the width of the allowed bands below it. */
bool cutoffs_find(const double *const *rows, size_t count, size_t at, double *columns)
{
    const size_t allowed = at + 1 + CUTOFF_ALLOWED;
    const size_t forbidden = at + 1 + CUTOFF_FORBIDDEN;
    for (size_t k = 0; k < CUTOFF_COLUMNS; k++)
        columns[k] = (double)NAN;
    if (count < 2 || rows[0][allowed] > 0 || rows[count - 1][forbidden] > 0)
        return false;
    size_t upper = count - 1;
    while (upper > 1 && !(rows[upper - 1][forbidden] > 0))
        upper--;
    columns[0] = columns[1] = columns[2] = rows[upper][at];
    for (size_t i = upper - 1; i > 0; i--) {
        const double *row = rows[i];
        if (row[allowed] > 0) {
            columns[0] = row[at];
            columns[1] -= band_of(rows, i, at, CUTOFF_ALLOWED);
        }
    }
    return true;
}
