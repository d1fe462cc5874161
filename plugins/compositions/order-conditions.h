/* The order that a composition's weights give it. */
#ifndef PLUGINS_CONDITIONS_H
#define PLUGINS_CONDITIONS_H

#include <stdbool.h>
#include <stddef.h>

/* An order condition is met if its sum is below this fraction of the sum of its
 * terms' magnitudes. */
#define CONDITION_TOLERANCE 1e-11

/* The order that weights which sum to 1 give to a base, on a general problem. */
int conditions_order(const double *weights, size_t count, int base_order, bool base_symmetric);

#endif
