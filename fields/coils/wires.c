/* Biot and Savart's law for segments and circles, with its derivatives. */
#include "wires.h"

#include "../shared/cylinder.h"

static size_t padded(size_t count)
{
    return (count + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES;
}

/* J. D. Hanson and S. P. Hirshman, Phys. Plasmas 9 (2002). With a and b from the ends to the point,
 * B = strength f (a - b) x a, and this is f = (|a| + |b|) / (|a| |b| (|a| |b| + a.b)).
 * Beside the wire the sum |a| |b| + a.b cancels, and is taken as |a x b|^2 / (|a| |b| - a.b). */
LARMOR_INLINE double segment_factor(double length_a, double length_b, double dot,
                                    larmor_vec3 around)
{
    const double product = length_a * length_b;
    return (length_a + length_b) * (dot < 0 ? product - dot : 1) /
           (product * (dot < 0 ? larmor_dot(around, around) : product + dot));
}

/* The distances from x to the ends of up to a batch of segments. Returns the number of segments,
 * padded to whole lanes. */
LARMOR_INLINE size_t find_distances(const struct wires *wires, size_t first, larmor_vec3 x,
                                    double *distance)
{
    const size_t count =
        wires->segments - first < LARMOR_BATCH ? padded(wires->segments - first) : LARMOR_BATCH;
    LARMOR_FOR_EACH (i, count + LARMOR_LANES)
        distance[i] = larmor_norm(larmor_subtract(x, wires_vertex(wires, first + i)));
    return count;
}

LARMOR_INLINE void add_to_lane(double (*sum)[LARMOR_LANES], size_t lane, larmor_vec3 part)
{
    sum[0][lane] += part.x;
    sum[1][lane] += part.y;
    sum[2][lane] += part.z;
}

/* B of all the segments at one point. The vector loop runs over segments, so a single point wastes
 * no lanes. */
LARMOR_KERNEL(sum_segments, (const struct wires *all, larmor_vec3 x, larmor_vec3 *B), (all, x, B))
{
    const struct wires wires = *all;
    double sum[3][LARMOR_LANES] = {{0}};
    for (size_t first = 0; first < wires.segments; first += LARMOR_BATCH) {
        double distance[LARMOR_BATCH + LARMOR_LANES];
        const size_t count = find_distances(&wires, first, x, distance);
        LARMOR_FOR_EACH (i, count) {
            const larmor_vec3 start = wires_vertex(&wires, first + i);
            const larmor_vec3 end = wires_vertex(&wires, first + i + 1);
            const larmor_vec3 a = larmor_subtract(x, start);
            const double strength = wires.strength[first + i];
            const double dot = larmor_dot(a, larmor_subtract(x, end));
            const larmor_vec3 around = larmor_cross(larmor_subtract(end, start), a);
            /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): set above */
            const double quotient = segment_factor(distance[i], distance[i + 1], dot, around);
            add_to_lane(sum, i_lane, larmor_scale(strength == 0 ? 0 : strength * quotient, around));
        }
    }
    *B = larmor_vec(0, 0, 0);
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        *B = larmor_add(*B, larmor_vec(sum[0][lane], sum[1][lane], sum[2][lane]));
}

/* Adds to slopes[k] the derivative along e_k:
 *
 *     strength f ((a - b) x e_k + (e_k . grad ln f) (a - b) x a)
 *     grad ln f = (1/(|a| + |b|) - f |a| |b|) (a/|a| + b/|b|) - a/|a|^2 - b/|b|^2
 */
LARMOR_KERNEL(sum_segment_slopes, (const struct wires *all, larmor_vec3 x, larmor_vec3 *slopes),
              (all, x, slopes))
{
    const struct wires wires = *all;
    double sum[3][3][LARMOR_LANES] = {{{0}}};
    for (size_t first = 0; first < wires.segments; first += LARMOR_BATCH) {
        double distance[LARMOR_BATCH + LARMOR_LANES];
        const size_t count = find_distances(&wires, first, x, distance);
        LARMOR_FOR_EACH (i, count) {
            const larmor_vec3 a = larmor_subtract(x, wires_vertex(&wires, first + i));
            const larmor_vec3 b = larmor_subtract(x, wires_vertex(&wires, first + i + 1));
            const larmor_vec3 along = larmor_subtract(wires_vertex(&wires, first + i + 1),
                                                      wires_vertex(&wires, first + i));
            const larmor_vec3 around = larmor_cross(along, a);
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): set above */
            const double length_a = distance[i];
            const double length_b = distance[i + 1];
            const double factor = segment_factor(length_a, length_b, larmor_dot(a, b), around);
            /* The limits keep f and `inverse` finite on a segment with no current, so that it adds
             * 0 rather than NaN. */
            const double f = -larmor_max(-1e100, -factor);
            const double inverse = 1 / (length_a * length_b * (length_a + length_b) + 1e-100);
            const double per_a = inverse * length_b * (length_a + length_b);
            const double per_b = inverse * length_a * (length_a + length_b);
            const double common = (inverse - f) * length_a * length_b;
            const double size = wires.strength[first + i] * f;
            const larmor_vec3 rise = larmor_add_scaled(larmor_scale((common - per_a) * per_a, a),
                                                       (common - per_b) * per_b, b);
            const larmor_vec3 B = larmor_scale(size, around);
            const larmor_vec3 d = larmor_scale(size, along);
            add_to_lane(sum[0], i_lane, larmor_add_scaled(larmor_vec(0, d.z, -d.y), rise.x, B));
            add_to_lane(sum[1], i_lane, larmor_add_scaled(larmor_vec(-d.z, 0, d.x), rise.y, B));
            add_to_lane(sum[2], i_lane, larmor_add_scaled(larmor_vec(d.y, -d.x, 0), rise.z, B));
        }
    }
    for (size_t k = 0; k < 3; k++)
        for (size_t lane = 0; lane < LARMOR_LANES; lane++)
            slopes[k] = larmor_add(slopes[k],
                                   larmor_vec(sum[k][0][lane], sum[k][1][lane], sum[k][2][lane]));
}

/* A circle's field is (radial x, radial y, axial). */
struct circle_field {
    double radial, axial;
    double radial_by_z, axial_by_z;
};

/* The field of a circular loop. The usual form, in the elliptic integrals K and E of the parameter
 * m, cancels near the axis. This one uses K and the s of K - E = K (m/2 + m^2 s), which both come
 * from the arithmetic-geometric mean with no cancellation. */
LARMOR_INLINE struct circle_field circle_field(const struct circle *circle, larmor_vec3 x)
{
    const double a = circle->radius;
    const double z = x.z - circle->z;
    const double rho = sqrt(x.x * x.x + x.y * x.y);
    const double near = (a - rho) * (a - rho) + z * z;
    const double far = (a + rho) * (a + rho) + z * z;
    const double m = 4 * a * rho / far;
    double geometric = sqrt(near / far);
    double mean = (1 + geometric) / 2;
    double gap = 1 / (4 * mean); /* half the difference of the previous two means, over m */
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
    const double outward = 0.25 - (1 - m / 2) * s;
    const double inside = a * a - rho * rho - z * z;
    const double axial = common * (2 * a * (a - rho) - inside * m * (0.5 + m * s));

    /* dK/dm = K w / (2 (1 - m)) and m ds/dm = w^2 / (2 (1 - m)) - 2 s, with w = 1/2 - m s. */
    const double w = 0.5 - m * s;
    const double shrink = -2 * z / far; /* d(ln m)/dz */
    const double s_by_z = shrink * (w * w * far / (2 * near) - 2 * s);
    const double growth = z * (-m * w - 2) / near + shrink / 2; /* d(ln common)/dz */
    const double outward_by_z = shrink * m * s / 2 - (1 - m / 2) * s_by_z;
    return (struct circle_field){
        common * z * 16 * a * a / far * outward, axial,
        common * 16 * a * a / far * (outward + z * ((growth + shrink) * outward + outward_by_z)),
        growth * axial +
            common * m *
                (2 * z * (0.5 + m * s) - inside * (shrink * (0.5 + 2 * m * s) + m * s_by_z))};
}

LARMOR_KERNEL(sum_circles,
              (const struct wires *wires, const larmor_vectors *x, size_t count, larmor_vectors *B),
              (wires, x, count, B))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(B, i, larmor_vec(0, 0, 0));
    for (size_t k = 0; k < wires->circle_count; k++) {
        const struct circle circle = wires->circles[k];
        LARMOR_FOR_EACH (i, count) {
            const larmor_vec3 at = larmor_get(x, i);
            const struct circle_field own = circle_field(&circle, at);
            larmor_set(B, i,
                       larmor_add(larmor_get(B, i),
                                  larmor_vec(own.radial * at.x, own.radial * at.y, own.axial)));
        }
    }
}

/* The derivatives by z give the others, since B has no curl and no divergence. */
LARMOR_KERNEL(sum_circle_slopes,
              (const struct wires *wires, const larmor_vectors *x, size_t count,
               larmor_vectors *slopes),
              (wires, x, count, slopes))
{
    larmor_vectors sum = {{0}, {0}, {0}}; /* radial, radial_by_z and axial_by_z */
    for (size_t k = 0; k < wires->circle_count; k++) {
        const struct circle circle = wires->circles[k];
        LARMOR_FOR_EACH (i, count) {
            const struct circle_field own = circle_field(&circle, larmor_get(x, i));
            larmor_set(&sum, i,
                       larmor_add(larmor_get(&sum, i),
                                  larmor_vec(own.radial, own.radial_by_z, own.axial_by_z)));
        }
    }
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 at = larmor_get(x, i);
        const double square = at.x * at.x + at.y * at.y;
        const double bend = square > DBL_MIN ? (-2 * sum.x[i] - sum.z[i]) / square : 0;
        larmor_set(&slopes[0], i,
                   larmor_scale(at.x, larmor_vec(bend * at.x, bend * at.y, sum.y[i])));
        larmor_set(&slopes[1], i,
                   larmor_scale(at.y, larmor_vec(bend * at.x, bend * at.y, sum.y[i])));
        larmor_set(&slopes[2], i, larmor_vec(sum.y[i] * at.x, sum.y[i] * at.y, sum.z[i]));
        slopes[0].x[i] += sum.x[i];
        slopes[1].y[i] += sum.x[i];
    }
}

/* A batch is padded with copies of its first point, which need not be summed again. */
static bool is_copy(const larmor_vectors *x, size_t i)
{
    return i && x->x[i] == x->x[0] && x->y[i] == x->y[0] && x->z[i] == x->z[0];
}

void wires_field(larmor_isa isa, const struct wires *wires, const larmor_vectors *x, size_t count,
                 const bool *skipped, larmor_vectors *B)
{
    sum_circles(isa, wires, x, count, B);
    for (size_t i = 0; wires->segments && i < count; i++) {
        if (skipped && skipped[i])
            continue;
        larmor_vec3 part = larmor_get(B, 0);
        const bool copy = is_copy(x, i);
        if (!copy)
            sum_segments(isa, wires, larmor_get(x, i), &part);
        larmor_set(B, i, copy ? part : larmor_add(larmor_get(B, i), part));
    }
}

void wires_slopes(larmor_isa isa, const struct wires *wires, const larmor_vectors *x, size_t count,
                  const bool *skipped, larmor_vectors *slopes)
{
    larmor_vectors of_circles[3];
    sum_circle_slopes(isa, wires, x, count, of_circles);
    for (size_t i = 0; i < count; i++) {
        if (skipped && skipped[i])
            continue;
        const bool copy = is_copy(x, i);
        larmor_vec3 own[3];
        for (size_t k = 0; k < 3; k++)
            own[k] = copy ? larmor_get(&slopes[k], 0) : larmor_get(&of_circles[k], i);
        if (!copy && wires->segments)
            sum_segment_slopes(isa, wires, larmor_get(x, i), own);
        for (size_t k = 0; k < 3; k++)
            larmor_set(&slopes[k], i, own[k]);
    }
}

/* Sets *closeness to minus the squared distance from x to the nearest segment that has
 * a current. */
LARMOR_KERNEL(nearest_segment, (const struct wires *all, larmor_vec3 x, double *closeness),
              (all, x, closeness))
{
    const struct wires wires = *all;
    double lanes[LARMOR_LANES] = {-DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX,
                                  -DBL_MAX, -DBL_MAX, -DBL_MAX, -DBL_MAX};
    LARMOR_FOR_EACH (i, wires.segments) {
        const larmor_vec3 a = larmor_subtract(x, wires_vertex(&wires, i));
        const larmor_vec3 along =
            larmor_subtract(wires_vertex(&wires, i + 1), wires_vertex(&wires, i));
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
