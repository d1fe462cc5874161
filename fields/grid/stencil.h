/* Interpolation in time, by Lagrange's polynomial through the nearest snapshots, which are a
 * point's stencil. */
#ifndef GRID_STENCIL_H
#define GRID_STENCIL_H

#include "map.h"

enum {
    STENCIL = 4
};

/* For each point of a batch: the first snapshot of its stencil, and the weights. */
struct stencils {
    size_t first[LARMOR_BATCH];
    double weight[LARMOR_BATCH][STENCIL];
    bool shared; /* all points have the stencil of the first */
    size_t next; /* where stencils_next goes on */
};

void stencil_weigh(const struct snapshot *first, size_t count, double t, double *weights);
/* The index of the interval between snapshots that holds t, or of the nearest. */
size_t stencil_interval(const struct map *map, double t);

void stencils_find(const struct map *map, const larmor_points *points, double delay,
                   struct stencils *stencils);
/* The next snapshot that is in any point's stencil, and its weight for each point. NULL after the
 * last. */
const struct snapshot *stencils_next(const struct map *map, size_t count, struct stencils *stencils,
                                     double *weights);

#endif
