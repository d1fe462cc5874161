/* Searches a long step for a thin feature of the field. */
#include "stepping/thin_features.h"

#include "stepping/chord.h"

/* A feature departs from the start by this many times the change between the ends. */
#define UNLIKE 4
#define SUDDEN 8 /* or has its whole change within 1/SUDDEN of the step */

enum {
    MOST_PLACES = 100000
};

LARMOR_KERNEL(find_chords,
              (const struct field_query *at, const larmor_vectors *end, larmor_vectors *way,
               double *share, double *longest),
              (at, end, way, share, longest))
{
    const larmor_vectors *start = at->x;
    double squares[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, at->count) {
        const larmor_vec3 chord = larmor_subtract(larmor_get(end, i), larmor_get(start, i));
        larmor_set(way, i, chord);
        share[i] = HUGE_VAL;
        squares[i_lane] = larmor_max(squares[i_lane], larmor_dot(chord, chord));
    }
    *longest = sqrt(larmor_largest(squares));
}

LARMOR_KERNEL(keep_short,
              (size_t count, const larmor_vectors *way, double least, double *share, bool *any),
              (count, way, least, share, any))
{
    double found[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, least > 0 ? count : 0) {
        const double own = share[i];
        share[i] = larmor_dot(larmor_get(way, i), larmor_get(way, i)) >= least * least ? own : 1;
    }
    LARMOR_FOR_EACH (i, count) {
        const double own = share[i];
        found[i_lane] = larmor_max(found[i_lane], 1 - own);
        share[i] = own < 1 ? own : HUGE_VAL;
    }
    *any = larmor_largest(found) > 0;
}

bool thin_find_shares(struct field_sum *sum, const struct field_query *at,
                      const larmor_vectors *end, double *share)
{
    larmor_vectors way;
    double longest = 0;
    bool any = false;
    find_chords(sum->isa, at, end, &way, share, &longest);
    if (longest < 0.999 * sum->least_reach)
        return false;
    field_sum_reach(sum, at, &way, share);
    keep_short(sum->isa, at->count, &way, sum->least_reach, share, &any);
    return any;
}

static double reach_at(struct field_sum *sum, larmor_vec3 x, larmor_vec3 way, double t)
{
    larmor_vectors at;
    larmor_vectors end;
    larmor_scalars share;
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        larmor_set(&at, i, x);
        larmor_set(&end, i, larmor_add(x, way));
    }
    (void)thin_find_shares(sum, &(struct field_query){LARMOR_LANES, t, &at, NULL, NULL}, &end,
                           share);
    return share[0];
}

static double piece_at(struct field_sum *sum, larmor_vec3 x, double t)
{
    return chord_station_at(&(struct chord){sum, x, .t = t}, 0).piece;
}

/* How E or B varies along a step. */
struct variation {
    larmor_vec3 first, latest;
    double range;    /* the largest distance from the first value */
    double steepest; /* the largest slope, per whole step */
};

static void follow(struct variation *variation, larmor_vec3 value, double stride)
{
    variation->range =
        larmor_max(variation->range, larmor_norm(larmor_subtract(value, variation->first)));
    variation->steepest = larmor_max(
        variation->steepest, larmor_norm(larmor_subtract(value, variation->latest)) / stride);
    variation->latest = value;
}

/* A feature shows as a value that is unlike those at both ends, or as a change within a small part
 * of the step. The threshold is high within one smooth piece, since a step of high order can span
 * the top of a peak, and low if the step has entered another piece. */
static bool has_feature(const struct variation *variation, bool other_piece)
{
    const double size = fmin(larmor_norm(variation->first), larmor_norm(variation->latest));
    const double change = larmor_norm(larmor_subtract(variation->latest, variation->first));
    return variation->range > UNLIKE * change + (other_piece ? 0.01 : 3) * size ||
           (variation->range > 3 * size && variation->steepest > SUDDEN * variation->range);
}

struct thin_finding thin_search(struct field_sum *sum, const struct curve *curve, double t,
                                double h)
{
    struct reading here = field_sum_at(sum, curve_at(curve, 0), t);
    const larmor_vec3 way = larmor_subtract(curve_at(curve, 1), here.x);
    const double piece = piece_at(sum, here.x, t);
    struct variation E = {here.E, here.E, 0, 0};
    struct variation B = {here.B, here.B, 0, 0};
    bool other_piece = false;
    for (double s = 0; s < 1;) {
        const double stride =
            larmor_max(1.0 / (double)MOST_PLACES, fmin(1, reach_at(sum, here.x, way, t + s * h)));
        s = fmin(s + stride, 1);
        here = field_sum_at(sum, curve_at(curve, s), t + s * h);
        if (here.outside)
            return (struct thin_finding){s, false};
        other_piece |= piece_at(sum, here.x, t + s * h) != piece;
        follow(&E, here.E, stride);
        follow(&B, here.B, stride);
    }
    return (struct thin_finding){NEVER,
                                 has_feature(&E, other_piece) || has_feature(&B, other_piece)};
}
