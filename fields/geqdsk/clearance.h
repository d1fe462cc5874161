/* The distance from a point to the limiter, so that no step can cut a corner of the limiter
 * undetected. */
#ifndef GEQDSK_CLEARANCE_H
#define GEQDSK_CLEARANCE_H

#include "region.h"

struct clearance {
    const struct polygon *wall;
    double low[2], cell[2]; /* of a raster in R^2 and Z, so that a look-up needs no square root */
    double least;           /* the displacement in (R, Z) that is always allowed */
    /* For each cell, a lower bound on the distance to the wall; NULL if there is no wall. */
    float *distance;
};

bool clearance_create(const larmor_setup *setup, const struct polygon *wall,
                      struct clearance *clearance);
/* As a field's `reach`. */
void clearance_reach(const struct clearance *clearance, const larmor_points *points,
                     const larmor_vectors *way, double *share);

#endif
