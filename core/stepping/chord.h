/* A straight line through space and time, and where it passes from one smooth piece of the field
 * into another. */
#ifndef STEPPING_CHORD_H
#define STEPPING_CHORD_H

#include "loader/field_sum.h"

/* From x at the time t to x + way at the time t + h. */
struct chord {
    struct field_sum *sum;
    larmor_vec3 x, way;
    double t, h;
    double grain; /* the resolution that round-off allows, as a share of the chord */
};

/* A point on the chord, from 0 at its start to 1 at its end, and the number of the piece there. */
struct station {
    double share, piece;
};

struct station chord_station_at(const struct chord *chord, double share);
/* Returns the point just beyond the first change of piece after `from`. `to` must be in another
 * piece than `from`. */
struct station chord_find_change(const struct chord *chord, struct station from, struct station to);

#endif
