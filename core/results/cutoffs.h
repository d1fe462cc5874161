/* Where a scan turns from forbidden to allowed, as in Cooke et al., "On cosmic-ray cut-off
 * terminology", 1991. */
#ifndef RESULTS_CUTOFFS_H
#define RESULTS_CUTOFFS_H

#include "results/classes.h"

enum {
    CUTOFF_COLUMNS = 3
};
extern const char *const cutoff_column_names[CUTOFF_COLUMNS];

/* The sums of a class whose last key is a value of the scan. */
enum cutoff_sum {
    CUTOFF_ALLOWED,
    CUTOFF_FORBIDDEN,
    CUTOFF_UNDECIDED, /* the part of the forbidden weight that is still in flight at the end */
    CUTOFF_SUMS
};

/* `rows` are the classes of one scan, in rising order. Each has the scan's value at the index `at`,
 * and then its sums. Unless the scan begins wholly forbidden and ends wholly allowed, the cutoffs
 * are NaN and the result is false. */
bool cutoffs_find(const double *const *rows, size_t count, size_t at, double *columns);
/* By how much the effective cutoff would fall if all the undecided were allowed. */
double cutoffs_doubt(const double *const *rows, size_t count, size_t at);

#endif
