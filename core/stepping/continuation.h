/* The field a little beyond its domain. A method's inner stages may stray outside though the orbit
 * stays inside, and a step that does leave must be completed before its exit can be located. */
#ifndef STEPPING_CONTINUATION_H
#define STEPPING_CONTINUATION_H

#include "loader/field_sum.h"

/* At each marked point of the query, replaces the values by an extrapolation along the line from
 * that point's anchor, or by NaN if no point of the line is inside. `U` and `vectors` are as for
 * field_sum_evaluate. */
void continuation_fill(struct field_sum *sum, enum field_part part, const struct field_query *at,
                       const larmor_vectors *anchor, double *U, larmor_vectors *vectors);

#endif
