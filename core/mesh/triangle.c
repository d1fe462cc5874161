/* Distances from a triangle, and hits on it. */
#include "mesh/triangle.h"

#include "surface/crossing.h"

static larmor_vec3 edge_of(const struct triangle *triangle, int k)
{
    return larmor_subtract(triangle->corner[(k + 1) % 3], triangle->corner[k]);
}

double triangle_distance(const struct triangle *triangle, larmor_vec3 x)
{
    const larmor_vec3 across = triangle_across(triangle);
    double least = HUGE_VAL;
    for (int k = 0; k < 3; k++) {
        const larmor_vec3 edge = edge_of(triangle, k);
        const larmor_vec3 to = larmor_subtract(x, triangle->corner[k]);
        if (larmor_dot(larmor_cross(edge, to), across) >= 0)
            continue;
        const double share = fmin(larmor_max(0, larmor_dot(to, edge) / larmor_dot(edge, edge)), 1);
        least = fmin(least, larmor_norm(larmor_add_scaled(to, -share, edge)));
    }
    return least < HUGE_VAL ? least
                            : fabs(larmor_dot(larmor_subtract(x, *triangle->corner), across)) /
                                  larmor_norm(across);
}

static bool stays_beyond(const struct curve *curve, larmor_vec3 point, larmor_vec3 normal,
                         double level)
{
    const double least = level * larmor_norm(normal);
    for (int k = 0; k <= curve->degree; k++)
        if (!(larmor_dot(larmor_subtract(curve->point[k], point), normal) > least))
            return false;
    return true;
}

bool triangle_may_be_near(const struct triangle *triangle, const struct curve *curve, double level)
{
    const larmor_vec3 across = triangle_across(triangle);
    bool apart = stays_beyond(curve, *triangle->corner, across, level) ||
                 stays_beyond(curve, *triangle->corner, larmor_scale(-1, across), level);
    for (int k = 0; !apart && k < 3; k++)
        apart = stays_beyond(curve, triangle->corner[k], larmor_cross(edge_of(triangle, k), across),
                             level);
    return !apart;
}

/* Round-off tilts the plane of a thin triangle, so its skin is widened to leave no gap to its
 * neighbours. */
double triangle_first_hit(const struct triangle *triangle, const struct curve *curve, double skin,
                          int spared)
{
    const larmor_vec3 across = triangle_across(triangle);
    const double size = larmor_norm(edge_of(triangle, 0)) + larmor_norm(edge_of(triangle, 1));
    const double tilt = DBL_EPSILON * size * size / larmor_norm(across);
    double first = NEVER;
    for (int side = -1; side <= 1; side += 2) {
        double where[MOST_CROSSINGS];
        const size_t count =
            side == spared
                ? 0
                : plane_crossings((struct plane){*triangle->corner, larmor_scale(side, across)},
                                  curve, where);
        for (size_t k = 0; k < count; k++)
            if (where[k] < first &&
                triangle_distance(triangle, curve_at(curve, where[k])) <= skin + tilt * size)
                first = where[k];
    }
    return first;
}
