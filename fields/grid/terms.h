/* Evaluating a snapshot, in the map's own coordinates and components. */
#ifndef GRID_TERMS_H
#define GRID_TERMS_H

#include "snapshot.h"

/* A batch of points, in the map's own coordinates. */
struct site {
    larmor_isa isa;
    size_t count;
    const double *along[3]; /* x, y and z; or r, the arc and z */
    larmor_marks *marks; /* set where a point is outside a term; if NULL, the term is zero there */
};

/* Where the results go, for each component. All the slopes may be NULL. */
struct sum {
    double *value[3];
    double *slope[3][3]; /* along the site's three axes */
};

struct weights {
    const double *of[2]; /* for each point: the weight of the terms in cos, and of those in -sin */
    bool selective;      /* a point is not marked if its first weight is 0 */
};

static inline struct sum sum_of_vector(larmor_vectors *vectors, larmor_vectors *slopes)
{
    struct sum sum = {.value = {vectors->x, vectors->y, vectors->z}};
    for (size_t k = 0; slopes && k < 3; k++) {
        sum.slope[0][k] = slopes[k].x;
        sum.slope[1][k] = slopes[k].y;
        sum.slope[2][k] = slopes[k].z;
    }
    return sum;
}

static inline struct spline_query site_query(const struct site *site, const struct frame *frame,
                                             larmor_marks *marks)
{
    const size_t *axis = frame->axis;
    return (struct spline_query){site->count,
                                 {site->along[axis[0]], site->along[axis[1]], site->along[axis[2]]},
                                 .marks = marks};
}

void sum_clear(const struct sum *sum, size_t count);
/* Zeroes the results at the points that `beyond` marks. */
void sum_clear_beyond(const struct sum *sum, const struct site *site, const larmor_marks *beyond);
/* Sets the sum to one term, which must have all the components of its quantity and no mode. */
void term_put(const struct frame *frame, const struct term *term, const struct site *site,
              const struct sum *sum);
/* Adds every term of one quantity to the sum, with its weight. */
void terms_add(const struct frame *frame, const struct snapshot *snapshot, enum quantity quantity,
               const struct site *site, struct weights weights, const struct sum *sum);

#endif
