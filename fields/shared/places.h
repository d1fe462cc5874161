/* Finds the cell of a spline that holds each point of a batch. For the files that implement
 * spline.h. */
#ifndef SHARED_PLACES_H
#define SHARED_PLACES_H

#include "spline.h"

/* For each point, along one axis: the index of its cell, its position in that cell from 0 to 1,
 * and the cell's width. Indices are kept as doubles, so that the loops vectorize. */
struct along {
    larmor_scalars cell, fraction, width;
};

struct places {
    struct along along[3];
    larmor_scalars node; /* the index of the cell's lowest corner */
};

/* A cast through a signed type is one instruction, where an unsigned cast is several. */
LARMOR_INLINE size_t node_at(const struct places *places, size_t i)
{
    return (size_t)(int64_t)places->node[i];
}

/* Also marks the points that lie in no usable cell. */
void spline_find_places(larmor_isa isa, const struct spline *spline,
                        const struct spline_query *query, struct places *places);
/* A quick test that finds no cells. If it is true, no point would be marked. */
bool spline_surely_holds(larmor_isa isa, const struct spline *spline,
                         const struct spline_query *query);

#endif
