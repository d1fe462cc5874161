#include "engine/surfaces.h"

enum {
    SEARCH_DEPTH = 12, /* a graze shorter than 2^-12 of a step may pass unseen */
    BISECTIONS = 56
};

#define NEVER 2.0

/* Negative where a particle is stopped. */
static double clearance(const struct stop *stop, larmor_vec3 x)
{
    const double distance = surface_distance(stop, stop->shape, x);
    return stop->inside ? distance : -distance;
}

bool surfaces_stop_at(const struct stops *stops, larmor_vec3 x)
{
    for (size_t k = 0; k < stops->count; k++)
        if (clearance(&stops->stop[k], x) < 0)
            return true;
    return false;
}

static bool stays_clear(const struct stop *stop, const struct curve *piece)
{
    double least = clearance(stop, piece->point[0]);
    double length = 0;
    for (int k = 1; k < 4; k++) {
        least = fmin(least, clearance(stop, piece->point[k]));
        length += larmor_norm(larmor_subtract(piece->point[k], piece->point[k - 1]));
    }
    /* Within a convex shape, the hull decides. Around one, the piece must be too short to reach it.
     */
    return least >= 0 &&
           (!stop->inside ||
            clearance(stop, piece->point[0]) + clearance(stop, piece->point[3]) >= length);
}

/* The piece runs from `from` for `width`, and starts clear. */
static double search(const struct stop *stop, const struct curve *piece, double from, double width,
                     int depth)
{
    const bool ends_beyond = clearance(stop, piece->point[3]) < 0;
    if (!ends_beyond && (depth >= SEARCH_DEPTH || stays_clear(stop, piece)))
        return NEVER;
    if (depth == BISECTIONS)
        return from + width;
    struct curve before;
    struct curve after;
    curve_split(*piece, 0.5, &before, &after);
    const double first = search(stop, &before, from, width / 2, depth + 1);
    return first < NEVER ? first : search(stop, &after, from + width / 2, width / 2, depth + 1);
}

double surfaces_first_hit(const struct stops *stops, const struct curve *curve)
{
    double first = NEVER;
    for (size_t k = 0; k < stops->count; k++)
        first = fmin(first, search(&stops->stop[k], curve, 0, 1, 0));
    return first;
}

/* The cubic with Bezier values d. It is exact at both ends, so steps agree on which has a crossing.
 */
static double height_at(const double *d, double s)
{
    const double r = 1 - s;
    return r * r * (r * d[0] + 3 * s * d[1]) + s * s * (3 * r * d[2] + s * d[3]);
}

size_t surfaces_crossings(const struct curve *curve, larmor_vec3 point, larmor_vec3 normal,
                          double *where)
{
    double d[4];
    for (int k = 0; k < 4; k++)
        d[k] = larmor_dot(larmor_subtract(curve->point[k], point), normal);
    /* Its slope is 3 (a s^2 + 2 b s + c), and between that one's roots it is monotonic. */
    const double a = d[3] - 3 * d[2] + 3 * d[1] - d[0];
    const double b = d[2] - 2 * d[1] + d[0];
    const double c = d[1] - d[0];
    const double q = -b - copysign(sqrt(b * b - a * c), b);
    const double turns[] = {fmin(q / a, c / q), fmax(q / a, c / q), 1};
    size_t count = 0;
    double from = 0;
    for (int k = 0; k < 3 && count < 2; k++) {
        if (!(turns[k] > from && turns[k] <= 1))
            continue;
        double high = turns[k];
        if (height_at(d, from) < 0 && height_at(d, high) >= 0) {
            for (int n = 0; n < BISECTIONS; n++)
                *(height_at(d, (from + high) / 2) < 0 ? &from : &high) = (from + high) / 2;
            where[count++] = high;
        }
        from = turns[k];
    }
    return count;
}
