/* The field behind the surface of a solid part, such as an electrode. E jumps at the surface, but a
 * step that hits it must be completed before the hit can be located. So such a step sees the field
 * of the side that it came from, extrapolated. */
#ifndef STEPPING_SHADOWING_H
#define STEPPING_SHADOWING_H

#include "loader/field_sum.h"

/* For each lane, a ball that contains no part. A line within the ball needs no search for a hit.
 * The ball stays valid when the lane gets another particle. */
struct shadowing {
    larmor_vectors center;
    larmor_scalars square; /* of the radius */
    const struct stops *stops;
};

/* The share of the line from `from` to `to` at which it first meets a part, or a little less. NEVER
 * if it meets none. */
double shadowing_first_hit(const struct stops *stops, larmor_vec3 from, larmor_vec3 to);
/* At each point that a part hides from its anchor, replaces U and E by their extrapolation along
 * the line from the anchor. U or E may be NULL. */
void shadowing_fill(struct shadowing *shadowing, struct field_sum *sum,
                    const struct field_query *at, const larmor_vectors *anchor, double *U,
                    larmor_vectors *E);

#endif
