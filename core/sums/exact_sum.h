/* A sum whose bits do not depend on the order of its terms, at any scale. The idea is that of
 * Demmel and Nguyen, "Parallel reproducible summation", 2015.
 *
 * The range of binary digits that a double can have is divided into fixed levels of 24 bits. A term
 * is cut at their borders, and each level has an integer sum of its own, with no carry. A sum keeps
 * the highest level that any term has reached and the two below: at least 49 bits of its largest
 * term. It can hold 5e11 terms. */
#ifndef SUMS_EXACT_SUM_H
#define SUMS_EXACT_SUM_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    EXACT_LEVELS = 3,
    EXACT_TOP = 100 /* no level is higher */
};

/* A zeroed sum is empty. */
struct exact_sum {
    atomic_int busy;             /* a spin lock, held while a thread adds */
    int32_t top;                 /* its highest level; 0 while it is empty */
    int64_t level[EXACT_LEVELS]; /* the sums of that level and of those below it */
};

/* Makes the sum of one finite term. */
void exact_sum_of(double term, struct exact_sum *sum);
/* Several threads may add to one sum at once. Returns whether this made an empty sum non-empty. */
bool exact_sum_add(struct exact_sum *sum, const struct exact_sum *part);
double exact_sum_value(const struct exact_sum *sum);

#endif
