/* The means and covariances of some arrivals, and their widths along any direction. */
#ifndef ESTIMATE_MOMENTS_H
#define ESTIMATE_MOMENTS_H

#include <stddef.h>

/* An arrival's entries are x, y, z, the time of arrival and the time of flight. */
enum {
    ARRIVAL_TIME = 3,
    ARRIVAL_FLIGHT,
    ARRIVAL_ENTRIES
};

struct moments {
    double count;
    double mean[ARRIVAL_ENTRIES];
    /* Sums of products of the deviations from the mean. */
    double products[ARRIVAL_ENTRIES][ARRIVAL_ENTRIES];
};

void moments_add(struct moments *moments, const double *entries);
/* The standard deviation along a unit vector of ARRIVAL_ENTRIES. */
double moments_width(const struct moments *moments, const double *direction);
/* The principal axes of the positions, as such unit vectors. */
void moments_find_axes(const struct moments *moments, double axes[3][ARRIVAL_ENTRIES]);

#endif
