/* Builds, splits and evaluates Bezier curves. */
#include "surface/curve.h"

struct curve curve_between(const larmor_vec3 *value, const larmor_vec3 *rate, double h)
{
    return (struct curve){3,
                          {value[0], larmor_add_scaled(value[0], h / 3, rate[0]),
                           larmor_add_scaled(value[1], -h / 3, rate[1]), value[1]}};
}

/* The nodes crowd toward the ends as Chebyshev's do, but less, since each end has a rate as
 * well. */
double curve_node(size_t k)
{
    static const double nodes[CURVE_NODES] = {0.06, 0.16, 0.285, 0.427, 0.573, 0.715, 0.84, 0.94};
    return nodes[k];
}

/* Newton's divided differences, then Horner's rule in the Bernstein basis. */
struct curve curve_through(const larmor_vec3 *value, const larmor_vec3 *rate, double h,
                           const larmor_vectors *inner)
{
    const int n = CURVE_MOST_DEGREE;
    double s[CURVE_MOST_DEGREE + 1] = {0};
    larmor_vec3 c[CURVE_MOST_DEGREE + 1] = {{0, 0, 0}};
#pragma GCC unroll 16
    for (int k = 2; k <= n; k++) {
        s[k] = k < n - 1 ? curve_node((size_t)k - 2) : 1;
        c[k] = larmor_subtract(k < n - 1 ? larmor_get(inner, (size_t)k - 2) : value[1], value[0]);
    }
    /* Unrolled, all the divisions are of constants. */
#pragma GCC unroll 16
    for (int level = 1; level <= n; level++)
#pragma GCC unroll 16
        for (int k = n; k >= level; k--)
            c[k] = s[k] == s[k - level]
                       ? larmor_scale(h, rate[k == n])
                       : larmor_scale(1 / (s[k] - s[k - level]), larmor_subtract(c[k], c[k - 1]));
    struct curve curve = {n, {c[n]}};
#pragma GCC unroll 16
    for (int m = 1; m <= n; m++) {
#pragma GCC unroll 16
        for (int j = m; j >= 0; j--) {
            const larmor_vec3 own =
                larmor_add_scaled(c[n - m], -s[n - m] * (m - j) / m, curve.point[j]);
            curve.point[j] =
                j ? larmor_add_scaled(own, (1 - s[n - m]) * j / m, curve.point[j - 1]) : own;
        }
    }
    for (int k = 0; k < n; k++)
        curve.point[k] = larmor_add(value[0], curve.point[k]);
    curve.point[n] = value[1];
    return curve;
}

/* The slope at s = 0 of the Lagrange polynomial that is 1 at node j, where the last node is 1. */
static double slope_of_basis(size_t j)
{
    const double own = j < CURVE_NODES ? curve_node(j) : 1;
    double slope = 1 / own;
    for (size_t k = 0; k <= CURVE_NODES; k++) {
        const double other = k < CURVE_NODES ? curve_node(k) : 1;
        slope *= k == j ? 1 : other / (other - own);
    }
    return slope;
}

/* The nodes are symmetric about s = 1/2, so the same weights serve both ends. */
void curve_infer_rates(const larmor_vec3 *value, double h, const larmor_vectors *inner,
                       larmor_vec3 *rate)
{
    for (int end = 0; end < 2; end++) {
        rate[end] = larmor_vec(0, 0, 0);
        for (size_t j = 0; j <= CURVE_NODES; j++) {
            const larmor_vec3 there =
                j < CURVE_NODES ? larmor_get(inner, end ? CURVE_NODES - 1 - j : j) : value[!end];
            rate[end] = larmor_add_scaled(rate[end], slope_of_basis(j) / (end ? -h : h),
                                          larmor_subtract(there, value[end]));
        }
    }
}

LARMOR_INLINE larmor_vec3 between(larmor_vec3 a, larmor_vec3 b, double s)
{
    return larmor_add_scaled(a, s, larmor_subtract(b, a));
}

/* By de Casteljau's construction. */
void curve_split(const struct curve *whole, double s, struct curve *before, struct curve *after)
{
    const int n = before->degree = after->degree = whole->degree;
    larmor_vec3 *point = memcpy(after->point, whole->point, (size_t)(n + 1) * sizeof *point);
    for (int level = n; level >= 0; level--) {
        before->point[n - level] = point[0];
        for (int k = 0; k < level; k++)
            point[k] = between(point[k], point[k + 1], s);
    }
}

/* Horner's rule for the Bernstein polynomials, in offsets from the nearer end. */
static larmor_vec3 sum_from_nearer_end(const struct curve *curve, double s)
{
    const int n = curve->degree;
    const int stride = s <= 0.5 ? 1 : -1;
    const larmor_vec3 *point = s <= 0.5 ? curve->point : curve->point + n;
    const double near = s <= 0.5 ? s : 1 - s;
    larmor_vec3 sum = {0, 0, 0};
    double weight = 1;
    for (int k = 1; k <= n; k++) {
        weight *= near * (n - k + 1) / k;
        sum = larmor_add_scaled(larmor_scale(1 - near, sum), weight,
                                larmor_subtract(point[k * stride], point[0]));
    }
    return larmor_add(point[0], sum);
}

/* The cubic has its own branch, whose values stay in registers. */
larmor_vec3 curve_at(const struct curve *curve, double s)
{
    const larmor_vec3 *p = curve->point;
    if (s == 1)
        return p[curve->degree];
    if (curve->degree == 3) {
        const larmor_vec3 middle = between(p[1], p[2], s);
        return between(between(between(p[0], p[1], s), middle, s),
                       between(middle, between(p[2], p[3], s), s), s);
    }
    return sum_from_nearer_end(curve, s);
}

/* For a gyration through the angle a, the cubic's error is a^2/64 times the distance of its inner
 * Bezier points from its chord. This margin covers that error generously. */
double curve_margin(const struct curve *cubic)
{
    const larmor_vec3 *point = cubic->point;
    const larmor_vec3 chord = larmor_subtract(point[3], point[0]);
    return (larmor_norm(larmor_subtract(point[1], larmor_add_scaled(point[0], 1.0 / 3, chord))) +
            larmor_norm(larmor_subtract(point[2], larmor_add_scaled(point[0], 2.0 / 3, chord)))) /
               4 +
           1e-3 * larmor_norm(chord);
}
