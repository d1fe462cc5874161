/* Finds steps that are long enough to pass over a thin feature of the field, or a thin hole in its
 * domain. */
#ifndef STEPPING_THIN_FEATURES_H
#define STEPPING_THIN_FEATURES_H

#include "loader/field_sum.h"
#include "surface/curve.h"

/* For each step from `at` to `end`, gives the largest share of it that cannot skip a thin feature,
 * or infinity if the whole step cannot. Returns whether any share is below 1. */
bool thin_find_shares(struct field_sum *sum, const struct field_query *at,
                      const larmor_vectors *end, double *share);

struct thin_finding {
    double hole; /* a place on the curve, from 0 to 1, that is outside the domain; or NEVER */
    bool missed; /* the field has a feature that is narrow beside the step */
};

/* Samples the field along the curve of a step h from t, at places no further apart than the field's
 * `reach`. */
struct thin_finding thin_search(struct field_sum *sum, const struct curve *curve, double t,
                                double h);

#endif
