/* The plane geometry of edges. */
#include "edge.h"

struct edge edge_between(larmor_vec3 from, larmor_vec3 to, double angle)
{
    struct edge edge = {from, to, angle, distance_between(from, to), .radius = 0};
    if (angle == 0)
        return edge;
    const double cosine = cos(angle / 2);
    edge.center = larmor_add_scaled(larmor_scale(0.5, larmor_add(from, to)),
                                    fabs(cosine) < 1e-15 ? 0 : cosine / sin(angle / 2) / 2,
                                    left_of(larmor_subtract(to, from)));
    edge.radius = distance_between(from, edge.center);
    edge.start = atan2(from.y - edge.center.y, from.x - edge.center.x);
    edge.length = edge.radius * fabs(angle);
    return edge;
}

struct edge edge_circle(larmor_vec3 center, double radius)
{
    const larmor_vec3 end = {center.x + radius, center.y, 0};
    return (struct edge){end, end, 2 * LARMOR_PI, 2 * LARMOR_PI * radius, center, radius, 0};
}

struct edge edge_part(const struct edge *edge, double from, double to)
{
    return (struct edge){edge_at(edge, from),
                         edge_at(edge, to),
                         edge->angle * (to - from),
                         edge->length * fabs(to - from),
                         edge->center,
                         edge->radius,
                         edge->start + edge->angle * from};
}

larmor_vec3 edge_at(const struct edge *edge, double s)
{
    if (s == 0 || s == 1)
        return s == 0 ? edge->from : edge->to;
    if (edge->angle == 0)
        return larmor_add_scaled(edge->from, s, larmor_subtract(edge->to, edge->from));
    const double angle = edge->start + s * edge->angle;
    return larmor_add_scaled(edge->center, edge->radius, larmor_vec(cos(angle), sin(angle), 0));
}

larmor_vec3 edge_tangent(const struct edge *edge, double s)
{
    return edge->angle == 0
               ? larmor_scale(1 / edge->length, larmor_subtract(edge->to, edge->from))
               : larmor_scale(copysign(1 / edge->radius, edge->angle),
                              left_of(larmor_subtract(edge_at(edge, s), edge->center)));
}

double edge_nearest(const struct edge *edge, larmor_vec3 x)
{
    double s = larmor_dot(larmor_subtract(x, edge->from), larmor_subtract(edge->to, edge->from)) /
               (edge->length * edge->length);
    if (edge->angle != 0) {
        const double angle = atan2(x.y - edge->center.y, x.x - edge->center.x);
        s = 0.5 + remainder(angle - edge->start - edge->angle / 2, 2 * LARMOR_PI) / edge->angle;
    }
    return fmin(fmax(s, 0), 1);
}

double edge_distance(const struct edge *edge, larmor_vec3 x)
{
    return distance_between(x, edge_at(edge, edge_nearest(edge, x)));
}

size_t edge_crossings(const struct edge *a, const struct edge *b, larmor_vec3 *points)
{
    if (a->angle != 0 && b->angle == 0)
        return edge_crossings(b, a, points);
    larmor_vec3 origin = a->from;
    larmor_vec3 along = edge_tangent(a, 0);
    if (b->angle == 0) {
        const larmor_vec3 normal = left_of(edge_tangent(b, 0));
        const double sine = larmor_dot(along, normal);
        *points = larmor_add_scaled(
            origin, larmor_dot(larmor_subtract(b->from, origin), normal) / sine, along);
        return fabs(sine) > 1e-12;
    }
    if (a->angle != 0) { /* the crossings of two circles lie on their radical axis */
        const larmor_vec3 apart = larmor_subtract(b->center, a->center);
        const double square = larmor_dot(apart, apart);
        if (!(square > 1e-24))
            return 0;
        origin = larmor_add_scaled(
            a->center, 0.5 + (a->radius * a->radius - b->radius * b->radius) / (2 * square), apart);
        along = larmor_scale(1 / sqrt(square), left_of(apart));
    }
    const larmor_vec3 foot =
        larmor_add_scaled(origin, larmor_dot(larmor_subtract(b->center, origin), along), along);
    const double height = distance_between(foot, b->center);
    const double half = sqrt(fmax(0, (b->radius - height) * (b->radius + height)));
    points[0] = larmor_add_scaled(foot, half, along);
    points[1] = larmor_add_scaled(foot, -half, along);
    return 2;
}
