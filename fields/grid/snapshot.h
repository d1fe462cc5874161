/* A map at one time, as splines. */
#ifndef GRID_SNAPSHOT_H
#define GRID_SNAPSHOT_H

#include "../shared/degree.h"
#include "content.h"
#include "extent.h"

/* What the splines' axes are. But for its modes, the field is the same all along any other. */
struct frame {
    bool round;     /* (r, phi, z), for the components too; else (x, y, z) */
    bool angular;   /* it depends on phi, by an axis or by modes */
    bool about_x;   /* the map's x, y and z are the world's y, z and x */
    size_t axis[3]; /* which of the three each axis of a spline is */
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
    size_t component; /* the first that it has */
    double size;      /* as of its lattice */
    int mode;         /* as in a lattice */
    int lag; /* 0, or 1 or -1 where it goes as -lag sin(w t + phase) in place of the cosine */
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
