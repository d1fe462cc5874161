/* The geometry of one triangle. */
#ifndef MESH_TRIANGLE_H
#define MESH_TRIANGLE_H

#include "surface/curve.h"

struct triangle {
    larmor_vec3 corner[3];
};

/* The normal, with a length of twice the area. */
static inline larmor_vec3 triangle_across(const struct triangle *triangle)
{
    const larmor_vec3 *corner = triangle->corner;
    return larmor_cross(larmor_subtract(corner[1], corner[0]),
                        larmor_subtract(corner[2], corner[0]));
}

static inline double triangle_area(const struct triangle *triangle)
{
    return larmor_norm(triangle_across(triangle)) / 2;
}

static inline larmor_vec3 triangle_middle(const struct triangle *triangle)
{
    const larmor_vec3 *corner = triangle->corner;
    return larmor_scale(1.0 / 3, larmor_add(larmor_add(corner[0], corner[1]), corner[2]));
}

/* The functions below need a triangle whose area is not zero. */
double triangle_distance(const struct triangle *triangle, larmor_vec3 x);
/* False only if the curve is sure to stay further from it than `level`. */
bool triangle_may_be_near(const struct triangle *triangle, const struct curve *curve, double level);
/* The first s at which the curve crosses the triangle's plane within `skin` of the triangle; or
 * NEVER. Crossings along triangle_across are ignored if `spared` is 1, and those against it if it
 * is -1. */
double triangle_first_hit(const struct triangle *triangle, const struct curve *curve, double skin,
                          int spared);

#endif
