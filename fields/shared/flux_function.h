/* Functions of a flux label, as splines of one dimension. */
#ifndef SHARED_FLUX_FUNCTION_H
#define SHARED_FLUX_FUNCTION_H

#include "spline.h"

bool flux_function_create(const larmor_setup *setup, struct axis axis, const double *values,
                          struct spline *function);
/* Beyond the nodes, the cubic of the end cell is extrapolated. `slope` may be NULL. */
double flux_function_at(const struct spline *function, double x, double *slope);
/* Replaces the function by its integral from the first node, and returns the total. */
double flux_function_integrate(struct spline *function);

#endif
