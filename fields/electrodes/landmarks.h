/* *Landmarks* are a few points of each part. A step that is no longer than the distance to the
 * nearest one cannot leap from one field-free region, over a lens, into the next. */
#ifndef ELECTRODES_LANDMARKS_H
#define ELECTRODES_LANDMARKS_H

#include "geometry.h"

struct landmarks {
    larmor_vec3 *point; /* in the cross-section, if there is one, and not scaled */
    size_t count;
    enum symmetry symmetry;
    double least_reach;
};

/* A scaled point of a part, in space. */
struct candidate {
    larmor_vec3 x;
    size_t part;
    double gap; /* the distance to the nearest landmark that has been chosen for its part */
};

/* Chooses among the candidates, which are in the order of their parts. */
bool landmarks_choose(const struct geometry *geometry, struct candidate *candidate, size_t count,
                      struct landmarks *landmarks);
/* As a field's `reach`. */
void landmarks_reach(const struct landmarks *landmarks, const larmor_points *points,
                     const larmor_vectors *way, double *share);

#endif
