/* Where a curve leaves the field's domain. */
#ifndef ENGINE_DOMAIN_EDGE_H
#define ENGINE_DOMAIN_EDGE_H

#include "engine/surfaces.h"
#include "loader/field_sum.h"

/* The last place that is inside before the first that is not, on a step h from t, up to the place
 * `end`; else NEVER. */
double edge_first_exit(struct field_sum *sum, const struct curve *curve, double t, double h,
                       double end);

#endif
