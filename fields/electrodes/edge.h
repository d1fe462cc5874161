/* Line segments and circular arcs in a cross-section. A point is (r, z, 0) if the parts are round
 * about z, and else (x, y, 0). */
#ifndef ELECTRODES_EDGE_H
#define ELECTRODES_EDGE_H

#include <larmor/kernel.h>

struct edge {
    larmor_vec3 from, to;
    double angle; /* through which it turns left; 0 for a line */
    double length;
    larmor_vec3 center; /* `center`, `radius` and the angle `start` are for an arc */
    double radius, start;
};

struct edge edge_between(larmor_vec3 from, larmor_vec3 to, double angle);
/* A whole circle, anticlockwise from its greatest x. */
struct edge edge_circle(larmor_vec3 center, double radius);
/* The part of an edge between two fractions of its length. It is reversed if to < from. */
struct edge edge_part(const struct edge *edge, double from, double to);

/* s is a fraction of the edge's length. */
larmor_vec3 edge_at(const struct edge *edge, double s);
larmor_vec3 edge_tangent(const struct edge *edge, double s);
/* The s at which the edge is nearest to a point. */
double edge_nearest(const struct edge *edge, larmor_vec3 x);
double edge_distance(const struct edge *edge, larmor_vec3 x);
/* Gives up to two points at which the whole lines or circles through two edges cross, or come
 * nearest. Returns their number. */
size_t edge_crossings(const struct edge *a, const struct edge *b, larmor_vec3 *points);

LARMOR_INLINE larmor_vec3 left_of(larmor_vec3 a)
{
    return larmor_vec(-a.y, a.x, 0);
}

LARMOR_INLINE double distance_between(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_norm(larmor_subtract(a, b));
}

#endif
