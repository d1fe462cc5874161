/* Reading a map. Its format gives a header, the header and the parameters give the meaning of each
 * column, the rows are placed on a lattice, that is completed by symmetry, and a spline
 * is fitted. */
#ifndef GRID_MAP_H
#define GRID_MAP_H

#include "../shared/spline.h"
#include "columns.h"

/* What the splines' axes are. The field is the same all along any other. */
struct frame {
    bool round;     /* (r, phi, z), for the components too; else (x, y, z) */
    size_t axis[3]; /* which of those each axis of a spline is */
    size_t dimensions;
    /* A spline's phi is the arc at this radius, so that all its axes are lengths. */
    double radius;
    double first_angle, period; /* phi is brought into this range */
};

struct map {
    struct frame frame;
    struct spline spline[QUANTITIES]; /* without data for a quantity that the map lacks */
};

static inline bool frame_has_angle(const struct frame *frame)
{
    return frame->round && frame->dimensions == 3;
}

bool map_read(const larmor_setup *setup, struct map *map);

#endif
