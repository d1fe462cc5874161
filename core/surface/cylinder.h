/* The geometry of a cylinder, which the shapes `cylinder` and `tube` share. */
#ifndef SURFACE_CYLINDER_H
#define SURFACE_CYLINDER_H

#include "surface/shape.h"

/* Indices into a shape's `size`. */
enum {
    CYLINDER_RADIUS,
    CYLINDER_LENGTH, /* which is infinite unless given */
    CYLINDER_INNER   /* the radius of the bore, which is 0 except in a tube */
};

LARMOR_INLINE double cylinder_from_axis(const struct shape *shape, larmor_vec3 x)
{
    return larmor_norm(
        larmor_cross(larmor_subtract(x, larmor_vec_of(shape->center)), larmor_vec_of(shape->axis)));
}

LARMOR_INLINE double cylinder_distance(const struct shape *shape, larmor_vec3 x)
{
    const double along =
        larmor_dot(larmor_subtract(x, larmor_vec_of(shape->center)), larmor_vec_of(shape->axis));
    return larmor_max(cylinder_from_axis(shape, x) - shape->size[CYLINDER_RADIUS],
                      fabs(along) - shape->size[CYLINDER_LENGTH] / 2);
}

/* A lower bound on the curve's distance from the axis. */
double cylinder_least_from_axis(const struct shape *shape, const struct curve *piece);
bool cylinder_stays_outside(const struct shape *shape, const struct curve *piece, double level);
/* Prints the cylinder's keys as YAML, without braces. */
void cylinder_print_keys(FILE *out, const struct shape *shape);
/* These three leave out the bore. */
larmor_vec3 cylinder_fill(const struct shape *shape, struct random *random);
void cylinder_draw(struct canvas *canvas, const struct shape *shape);
bool cylinder_describe(const struct reader *reader, const struct shape *shape, larmor_part *part);
const char *cylinder_why_unfillable(const struct shape *shape);

#endif
