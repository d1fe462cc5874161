/* Keeps a bounded share of a stream of points without losing its extremes. The stream is cut into
 * equal runs, and each run keeps its first and last point and the least and greatest of each
 * coordinate. When the runs are used up, neighbours merge. */
#ifndef PLOT_THINNER_H
#define PLOT_THINNER_H

#include "plot/figure.h"

struct thinner {
    struct bucket *buckets;
    size_t capacity;
    uint64_t run_length;
    uint64_t seen;
};

/* It keeps every point of a stream of up to `capacity`, and at most 8 times that of any other. */
bool thinner_create(struct thinner *thinner, size_t capacity, struct figure *figure);
void thinner_add(struct thinner *thinner, struct point point);
/* Adds what was kept, in order, as a series. */
struct series *thinner_finish(const struct thinner *thinner, struct figure *figure,
                              struct panel *panel, struct series series);

#endif
