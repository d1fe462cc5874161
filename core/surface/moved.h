/* A shape that is turned about the origin and then moved, as the parts of a placed field are. */
#ifndef SURFACE_MOVED_H
#define SURFACE_MOVED_H

#include "surface/shape.h"

struct frame {
    larmor_vec3 axis[3], origin; /* the shape's own axes and origin, in the outer coordinates */
};

/* Composes `outer` with an inner frame that is turned by `angle` about a unit axis, and then
 * moved. */
struct frame frame_within(const struct frame *outer, larmor_vec3 axis, double angle,
                          larmor_vec3 offset);

/* A point in the shape's own axes. */
LARMOR_INLINE larmor_vec3 frame_enter(const struct frame *frame, larmor_vec3 x)
{
    const larmor_vec3 off = larmor_subtract(x, frame->origin);
    return larmor_vec(larmor_dot(off, frame->axis[0]), larmor_dot(off, frame->axis[1]),
                      larmor_dot(off, frame->axis[2]));
}

bool shape_move(const struct reader *reader, const struct frame *frame, struct shape *shape);

#endif
