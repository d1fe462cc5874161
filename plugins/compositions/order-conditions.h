/* The order that a composition's weights give it. */
#ifndef PLUGINS_CONDITIONS_H
#define PLUGINS_CONDITIONS_H

#include <stdbool.h>
#include <stddef.h>

/* Order conditions count as met within this share of their terms. */
#define CONDITION_TOLERANCE 1e-11

/* The order that weights which sum to 1 give to a base, on a general problem. */
int conditions_order(const double *weights, size_t count, int base_order, bool base_symmetric);

#endif
