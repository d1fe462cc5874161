#include "wires.h"

#include "../shared/cylinder.h"

static size_t padded(size_t count)
{
    return (count + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES;
}

LARMOR_INLINE larmor_vec3 vertex(const struct wires *wires, size_t i)
{
    return larmor_vec(wires->x[i], wires->y[i], wires->z[i]);
}

/* J. D. Hanson and S. P. Hirshman, Phys. Plasmas 9 (2002). With a and b from the ends to the point,
 * B = strength (|a| + |b|) / (|a| |b| (|a| |b| + a.b)) (a - b) x a.
 * Beside the wire the sum |a| |b| + a.b cancels, and is taken as |a x b|^2 / (|a| |b| - a.b).
 * The lanes run over the segments, so that one point costs an eighth of eight. */
LARMOR_KERNEL(sum_segments, (const struct wires *all, larmor_vec3 x, larmor_vec3 *B), (all, x, B))
{
    const struct wires wires = *all;
    double sum[3][LARMOR_LANES] = {{0}};
    for (size_t first = 0; first < wires.segments; first += LARMOR_BATCH) {
        const size_t count =
            wires.segments - first < LARMOR_BATCH ? padded(wires.segments - first) : LARMOR_BATCH;
        double distance[LARMOR_BATCH + LARMOR_LANES];
        LARMOR_FOR_EACH (i, count + LARMOR_LANES)
            distance[i] = larmor_norm(larmor_subtract(x, vertex(&wires, first + i)));
        LARMOR_FOR_EACH (i, count) {
            const larmor_vec3 start = vertex(&wires, first + i);
            const larmor_vec3 end = vertex(&wires, first + i + 1);
            const larmor_vec3 a = larmor_subtract(x, start);
            /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): set above */
            const double product = distance[i] * distance[i + 1];
            const double strength = wires.strength[first + i];
            const double dot = larmor_dot(a, larmor_subtract(x, end));
            const larmor_vec3 around = larmor_cross(larmor_subtract(end, start), a);
            const double quotient =
                (distance[i] + distance[i + 1]) * (dot < 0 ? product - dot : 1) /
                (product * (dot < 0 ? larmor_dot(around, around) : product + dot));
            const larmor_vec3 part = larmor_scale(strength == 0 ? 0 : strength * quotient, around);
            sum[0][i_lane] += part.x;
            sum[1][i_lane] += part.y;
            sum[2][i_lane] += part.z;
        }
    }
    *B = larmor_vec(0, 0, 0);
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        *B = larmor_add(*B, larmor_vec(sum[0][lane], sum[1][lane], sum[2][lane]));
}

/* The usual form in elliptic integrals K and E of the parameter m cancels near the axis. The
 * arithmetic-geometric mean gives K, and s in K - E = K (m/2 + m^2 s), which does not. */
LARMOR_INLINE larmor_vec3 circle_field(const struct circle *circle, larmor_vec3 x)
{
    const double a = circle->radius;
    const double z = x.z - circle->z;
    const double rho = sqrt(x.x * x.x + x.y * x.y);
    const double near = (a - rho) * (a - rho) + z * z;
    const double far = (a + rho) * (a + rho) + z * z;
    const double m = 4 * a * rho / far;
    double geometric = sqrt(near / far);
    double mean = (1 + geometric) / 2;
    double gap = 1 / (4 * mean); /* half the difference of the two means before, over m */
    double s = gap * gap;
    geometric = sqrt(geometric);
    double weight = 1;
#pragma GCC unroll 8
    for (int n = 0; n < 8; n++) {
        const double next = (mean + geometric) / 2;
        geometric = sqrt(mean * geometric);
        mean = next;
        gap *= m * gap / (4 * mean);
        weight *= 2;
        s += weight * gap * gap;
    }
    const double common = circle->strength * PI / (mean * sqrt(far) * near);
    const double radial = common * z * 16 * a * a / far * (0.25 - (1 - m / 2) * s);
    return larmor_vec(radial * x.x, radial * x.y,
                      common *
                          (2 * a * (a - rho) - (a * a - rho * rho - z * z) * m * (0.5 + m * s)));
}

LARMOR_KERNEL(sum_circles,
              (const struct wires *wires, const larmor_vectors *x, size_t count, larmor_vectors *B),
              (wires, x, count, B))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(B, i, larmor_vec(0, 0, 0));
    for (size_t k = 0; k < wires->circle_count; k++) {
        const struct circle circle = wires->circles[k];
        LARMOR_FOR_EACH (i, count)
            larmor_set(B, i, larmor_add(larmor_get(B, i), circle_field(&circle, larmor_get(x, i))));
    }
}

void wires_field(larmor_isa isa, const struct wires *wires, const larmor_vectors *x, size_t count,
                 const bool *skipped, larmor_vectors *B)
{
    sum_circles(isa, wires, x, count, B);
    for (size_t i = 0; wires->segments && i < count; i++) {
        if (skipped && skipped[i])
            continue;
        larmor_vec3 part = larmor_get(B, 0);
        /* A batch is padded with copies of its first point. */
        const bool copy = i && x->x[i] == x->x[0] && x->y[i] == x->y[0] && x->z[i] == x->z[0];
        if (!copy)
            sum_segments(isa, wires, larmor_get(x, i), &part);
        larmor_set(B, i, copy ? part : larmor_add(larmor_get(B, i), part));
    }
}

/* Leaves in *closeness the least square of a distance, negated. */
LARMOR_KERNEL(nearest_segment, (const struct wires *all, larmor_vec3 x, double *closeness),
              (all, x, closeness))
{
    const struct wires wires = *all;
    double lanes[LARMOR_LANES] = {-DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX,
                                  -DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX};
    LARMOR_FOR_EACH (i, wires.segments) {
        const larmor_vec3 a = larmor_subtract(x, vertex(&wires, i));
        const larmor_vec3 along = larmor_subtract(vertex(&wires, i + 1), vertex(&wires, i));
        const double share = larmor_max(0, larmor_dot(a, along) / larmor_dot(along, along));
        const larmor_vec3 gap = larmor_add_scaled(a, share < 1 ? -share : -1, along);
        lanes[i_lane] =
            larmor_max(lanes[i_lane], wires.strength[i] == 0 ? -DBL_MAX : -larmor_dot(gap, gap));
    }
    *closeness = larmor_largest(lanes);
}

bool wires_are_near(larmor_isa isa, const struct wires *wires, larmor_vec3 x, double distance)
{
    double closeness = 0;
    nearest_segment(isa, wires, x, &closeness);
    bool near = -closeness < distance * distance;
    for (const struct circle *circle = wires->circles;
         circle < wires->circles + wires->circle_count; circle++)
        near |= hypot(hypot(x.x, x.y) - circle->radius, x.z - circle->z) < distance;
    return near;
}
