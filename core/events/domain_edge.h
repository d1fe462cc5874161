/* Where a curve leaves the field's domain. */
#ifndef EVENTS_DOMAIN_EDGE_H
#define EVENTS_DOMAIN_EDGE_H

#include "loader/field_sum.h"
#include "surface/curve.h"

/* On the curve of a step h from t, searches the places from 0 to `end` for the first exit. Returns
 * the last place inside before that exit, or NEVER. `mark` gets the field's mark just outside,
 * which may name a boundary. */
double edge_first_exit(struct field_sum *sum, const struct curve *curve, double t, double h,
                       double end, larmor_marks *mark);

#endif
