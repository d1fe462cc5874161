/* A map at one time, as splines. */
#ifndef GRID_SNAPSHOT_H
#define GRID_SNAPSHOT_H

#include "../shared/degree.h"
#include "content.h"
#include "extent.h"

/* The coordinates of a map. Along a coordinate that is no axis of its splines, the field is
 * constant, apart from any modes in phi. */
struct frame {
    bool round;     /* cylindrical coordinates and components, and else Cartesian */
    bool angular;   /* it depends on phi, by an axis or by modes */
    bool about_x;   /* the map's x, y and z are the world's y, z and x */
    size_t axis[3]; /* for each axis of the splines, the index of its coordinate */
    size_t dimensions;
    /* A spline's phi is the arc at this radius, so that all its axes are lengths. */
    double radius;
    double first_angle, period; /* phi is brought into this range */
};

LARMOR_INLINE double frame_arc(const struct frame *frame, double x, double y)
{
    const double angle = atan2(y, x);
    return frame->radius *
           (angle - frame->period * floor((angle - frame->first_angle) / frame->period));
}

/* The spline of one lattice. A quantity is the sum of its terms. */
struct term {
    struct spline spline;
    struct extent extent;
    enum quantity quantity;
    size_t component; /* the first component that the spline holds */
    double size;      /* the lattice_size of its data */
    int mode;         /* as in a lattice */
    /* In time, it goes as cos(w t + phase) if this is 0, and else as -lag sin(w t + phase). */
    int lag;
};

struct snapshot {
    struct term *term;
    size_t terms;
    double time;
};

/* The first term of this quantity, or NULL. */
static inline const struct term *snapshot_find(const struct snapshot *snapshot,
                                               enum quantity quantity)
{
    for (size_t k = 0; k < snapshot->terms; k++)
        if (snapshot->term[k].quantity == quantity)
            return &snapshot->term[k];
    return NULL;
}

#endif
