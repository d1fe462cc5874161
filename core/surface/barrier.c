/* Finds hits by bisection: a curve is halved until each piece is provably clear, or is the hit. */
#include "surface/barrier.h"

enum {
    SEARCH_DEPTH = 12, /* beyond this depth, a search has a limited number of splits */
    ROUGH_DEPTH = 3,
    STRAIGHT_DEPTH = 28 /* at this depth, a piece equals its chord to round-off */
};

/* Whether the clearance stays at `level` or above. */
static bool stays_clear(const struct barrier *barrier, double level, const struct curve *piece)
{
    const struct shape *shape = &barrier->shape;
    return (barrier->inside ? shape->kind->stays_outside : shape->kind->stays_inside)(shape, piece,
                                                                                      level);
}

struct search {
    const struct barrier *barrier;
    double level;
    int splits; /* that are left; the limit bounds the work for an orbit that hugs the surface */
};

/* The piece covers s from `from` to `from + width`, and its start is clear. */
static double find_hit(struct search *search, const struct curve *piece, double from, double width,
                       int depth)
{
    const bool ends_beyond =
        barrier_clearance(search->barrier, piece->point[piece->degree]) < search->level;
    /* Deep in the search, the round-off of the Bezier points must not count as a hit. */
    const double slack =
        depth < SEARCH_DEPTH ? 0 : barrier_grain(search->barrier, piece->point[0]) / 8;
    if (!ends_beyond &&
        (depth == CURVE_HALVINGS || (depth >= SEARCH_DEPTH && search->splits-- <= 0) ||
         stays_clear(search->barrier, search->level - slack, piece)))
        return NEVER;
    if (depth == CURVE_HALVINGS)
        return from + width;
    struct curve before;
    struct curve after;
    curve_split(piece, 0.5, &before, &after);
    if (depth + 1 == STRAIGHT_DEPTH) {
        before.point[1] = before.point[before.degree];
        after.point[1] = after.point[after.degree];
        before.degree = after.degree = 1;
    }
    const double first = find_hit(search, &before, from, width / 2, depth + 1);
    return first < NEVER ? first : find_hit(search, &after, from + width / 2, width / 2, depth + 1);
}

/* The thickness that is added to each side of a foil that is thinner than round-off; else 0. */
static double padding_of(const struct barrier *barrier, const struct curve *curve)
{
    const struct shape *shape = &barrier->shape;
    if (!barrier->inside || !shape->kind->thickness)
        return 0;
    const double grain = barrier_grain(barrier, curve->point[0]) +
                         barrier_grain(barrier, curve->point[curve->degree]);
    return shape->kind->thickness(shape) < grain ? grain : 0;
}

/* A curve that starts on the surface, to round-off, hits it only by going two grains deep, so that
 * its motion decides and not the rounding. That holds after the first step too, because a tangent
 * to a large sphere stays on it for many steps. */
double barrier_first_hit(const struct barrier *barrier, const struct curve *curve, bool first_step)
{
    if (barrier->shape.kind->first_hit)
        return barrier->shape.kind->first_hit(&barrier->shape, curve, first_step);
    const double grain = barrier_grain(barrier, curve->point[0]);
    const double padding = padding_of(barrier, curve);
    const double clearance = barrier_clearance(barrier, curve->point[0]) - padding;
    if (clearance < (first_step || padding == 0 ? grain : 0)) {
        const double place =
            find_hit(&(struct search){barrier, -2 * grain, 1 << SEARCH_DEPTH}, curve, 0, 1, 0);
        if (place == NEVER || first_step || clearance < 0)
            return place;
    }
    return find_hit(&(struct search){barrier, padding, 1 << SEARCH_DEPTH}, curve, 0, 1, 0);
}

/* The start of the first piece, of the width 2^-SEARCH_DEPTH, that is not provably clear. */
static double find_doubt(const struct barrier *barrier, const struct curve *piece, double from,
                         int depth)
{
    if (stays_clear(barrier, 0, piece))
        return NEVER;
    if (depth == SEARCH_DEPTH)
        return from;
    struct curve before;
    struct curve after;
    curve_split(piece, 0.5, &before, &after);
    const double first = find_doubt(barrier, &before, from, depth + 1);
    return first < NEVER ? first
                         : find_doubt(barrier, &after, from + 0.5 / (1 << depth), depth + 1);
}

double barrier_rough_hit(const struct barrier *barrier, const struct curve *curve)
{
    return barrier->shape.kind->first_hit
               ? barrier->shape.kind->first_hit(&barrier->shape, curve, false)
               : find_doubt(barrier, curve, 0, 0);
}

static bool comes_within(const struct barrier *barrier, double margin, const struct curve *piece,
                         int depth)
{
    if (stays_clear(barrier, margin, piece))
        return false;
    struct curve before;
    struct curve after;
    curve_split(piece, 0.5, &before, &after);
    return depth == ROUGH_DEPTH || comes_within(barrier, margin, &before, depth + 1) ||
           comes_within(barrier, margin, &after, depth + 1);
}

bool barrier_may_be_hit(const struct barrier *barrier, const struct curve *cubic, double margin)
{
    return comes_within(barrier, margin, cubic, 0);
}

larmor_vec3 barrier_slope(const struct barrier *barrier, larmor_vec3 x, double step)
{
    double slope[3];
    for (int k = 0; k < 3; k++) {
        const larmor_vec3 way = {k == 0, k == 1, k == 2};
        slope[k] = barrier_clearance(barrier, larmor_add_scaled(x, step, way)) -
                   barrier_clearance(barrier, larmor_add_scaled(x, -step, way));
    }
    return larmor_vec_of(slope);
}

/* The gradient of the clearance is taken a little before the hit, since a foil has a kink there. */
larmor_vec3 barrier_normal(const struct barrier *barrier, larmor_vec3 x, larmor_vec3 heading)
{
    const double step = 1e6 * barrier_grain(barrier, x) + 1e-20;
    const larmor_vec3 before = larmor_add_scaled(x, -30 * step / larmor_norm(heading), heading);
    return barrier_slope(barrier, before, step);
}
