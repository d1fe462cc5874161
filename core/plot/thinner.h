/* Thins a line to a bounded number of points without losing its extremes. Consecutive points go
 * into buckets of equal size. Each bucket keeps its first and last point, and those with the least
 * and greatest of each coordinate. When the buckets are used up, neighbours merge in pairs. */
#ifndef PLOT_THINNER_H
#define PLOT_THINNER_H

#include "plot/figure.h"

/* Zero it first, and free it in any case. */
struct thinner {
    struct bucket *buckets;
    size_t used, capacity;
    int mergers; /* each bucket covers 2^mergers points */
    uint64_t seen;
};

/* A line of up to `buckets` points is kept whole. A longer one keeps at most 8 points for each
 * bucket. */
bool thinner_add(struct thinner *thinner, struct point point, size_t buckets, struct error *error);
/* Adds what was kept, in order, as a series. */
struct series *thinner_finish(const struct thinner *thinner, struct figure *figure,
                              struct panel *panel, struct series series);
void thinner_free(struct thinner *thinner);

#endif
