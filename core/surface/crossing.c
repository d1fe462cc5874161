/* Finds the roots of a curve's height above a plane. */
#include "surface/crossing.h"

#include "base/error.h"

enum {
    DEEPEST = 24 /* halvings, after which two roots count as one */
};

double plane_least_height(struct plane plane, const struct curve *curve)
{
    double least = HUGE_VAL;
    for (int k = 0; k <= curve->degree; k++)
        least = fmin(least, plane_height(plane, curve->point[k]));
    return least;
}

bool plane_may_be_crossed(struct plane plane, const struct curve *cubic)
{
    const double margin = curve_margin(cubic);
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool falls = true;
    for (int k = 0; k < 4; k++) {
        const double height = plane_height(plane, cubic->point[k]);
        falls &= height < low - margin;
        low = fmin(low, height);
        high = fmax(high, height);
    }
    return low < margin && high >= -margin && low < high && !falls;
}

bool plane_may_be_below(struct plane plane, const struct curve *cubic)
{
    return plane_least_height((struct plane){plane.point, larmor_scale(-1, plane.normal)}, cubic) <
           curve_margin(cubic);
}

/* The polynomial with the Bezier coefficients d. It is exact at s = 0 and 1, so two adjacent steps
 * agree on which of them has a crossing. */
static double height_at(const double *d, int degree, double s)
{
    const double r = 1 - s;
    if (degree == 3)
        return r * r * (r * d[0] + 3 * s * d[1]) + s * s * (3 * r * d[2] + s * d[3]);
    double sum = d[0];
    double factor = 1;
    for (int k = 1; k <= degree; k++) {
        factor *= s * ((double)(degree - k + 1) / k);
        sum = sum * r + factor * d[k];
    }
    return s == 1 ? d[degree] : sum;
}

/* Rising values of s, of which the last is 1. Between neighbours the height has at most one
 * root. */
struct parts {
    double end[2 * CURVE_MOST_DEGREE];
    size_t count;
};

/* The slope is 3 (a s^2 + 2 b s + c), and the cubic is monotonic between the slope's roots. */
static struct parts part_cubic(const double *d)
{
    const double a = d[3] - 3 * d[2] + 3 * d[1] - d[0];
    const double b = d[2] - 2 * d[1] + d[0];
    const double c = d[1] - d[0];
    const double q = -b - copysign(sqrt(b * b - a * c), b);
    return (struct parts){{fmin(q / a, c / q), fmax(q / a, c / q), 1}, 3};
}

/* Isolates the roots by halving. A piece has no more roots than its Bezier coefficients have sign
 * changes. */
static void part_curve(const struct curve *piece, struct plane plane, double from, double width,
                       int depth, struct parts *parts)
{
    int changes = 0;
    for (int k = 0; k < piece->degree; k++)
        changes += (plane_height(plane, piece->point[k]) < 0) !=
                   (plane_height(plane, piece->point[k + 1]) < 0);
    if (changes > 1 && depth < DEEPEST) {
        struct curve before;
        struct curve after;
        curve_split(piece, 0.5, &before, &after);
        part_curve(&before, plane, from, width / 2, depth + 1, parts);
        part_curve(&after, plane, from + width / 2, width / 2, depth + 1, parts);
    } else if (changes && parts->count + 3 <= COUNT_OF(parts->end)) {
        parts->end[parts->count++] = from;
        parts->end[parts->count++] = from + width;
    }
}

size_t plane_crossings(struct plane plane, const struct curve *curve, double *where)
{
    const int degree = curve->degree;
    double d[CURVE_MOST_DEGREE + 1] = {0};
    for (int k = 0; k <= degree; k++)
        d[k] = plane_height(plane, curve->point[k]);
    struct parts parts = {{0}, 0};
    if (degree == 3) {
        parts = part_cubic(d);
    } else {
        part_curve(curve, plane, 0, 1, 0, &parts);
        parts.end[parts.count++] = 1;
    }
    size_t count = 0;
    double from = 0;
    for (size_t k = 0; k < parts.count && count < MOST_CROSSINGS; k++) {
        double high = parts.end[k];
        if (!(high > from && high <= 1))
            continue;
        if (height_at(d, degree, from) < 0 && height_at(d, degree, high) >= 0) {
            for (int n = 0; n < CURVE_HALVINGS; n++)
                *(height_at(d, degree, (from + high) / 2) < 0 ? &from : &high) = (from + high) / 2;
            where[count++] = high;
        }
        from = parts.end[k];
    }
    return count;
}
