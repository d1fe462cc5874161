/* Which copies of a repeated field reach a point. */
#ifndef PLACED_COPIES_H
#define PLACED_COPIES_H

#include "layout.h"

/* Works out how the copies lie, from the period and the parameters "count" and "cell_start". It
 * refuses through the setup. */
bool copies_plan(const larmor_setup *setup, const larmor_field *base, larmor_vec3 period,
                 struct copies *copies);

/* A layer: one copy for each point, with the point's position in that copy. */
struct layer {
    larmor_vectors x;
    larmor_scalars number;
    larmor_marks absent[LARMOR_BATCH]; /* there is no such copy, or it does not reach the point */
};

/* Layer 0 has the last copy that begins before each point, and layer n the copy that is n before
 * that one. For a point beyond the first or the last copy, layer 0 has the nearest copy. */
void copies_find_layer(larmor_isa isa, const struct copies *copies, const larmor_vectors *x,
                       size_t count, double n, struct layer *layer);
/* Adds each copy's offset to U, so that the potential is continuous across the joints. */
void copies_add_rise(const struct copies *copies, const larmor_field *base,
                     const struct layer *layer, size_t count, double *U);

#endif
