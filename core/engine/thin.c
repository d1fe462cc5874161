#include "engine/thin.h"

#define UNLIKE 4 /* times the difference of the two ends */

enum {
    MOST_PLACES = 100000
};

LARMOR_KERNEL(find_chords,
              (const struct field_query *at, const larmor_vectors *end, larmor_vectors *way),
              (at, end, way))
{
    const larmor_vectors *start = at->x;
    LARMOR_FOR_EACH (i, at->count)
        larmor_set(way, i, larmor_subtract(larmor_get(end, i), larmor_get(start, i)));
}

bool thin_find_shares(struct field_sum *sum, const struct field_query *at,
                      const larmor_vectors *end, double *share)
{
    larmor_vectors way;
    bool any = false;
    find_chords(sum->isa, at, end, &way);
    field_sum_reach(sum, at, &way, share);
    for (size_t i = 0; i < at->count; i++) {
        any |= share[i] < 1;
        share[i] = share[i] < 1 ? share[i] : HUGE_VAL;
    }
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

static struct reading read_at(struct field_sum *sum, const struct curve *curve, double s, double t)
{
    struct reading reading = {.x = curve_at(curve, s)};
    field_sum_read(sum, t, &reading, 1);
    return reading;
}

static double piece_at(struct field_sum *sum, larmor_vec3 x, double t)
{
    larmor_vectors at;
    larmor_scalars piece;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_LANES] = {0};
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&at, i, x);
    field_sum_evaluate(sum, PART_PIECE, &(struct field_query){LARMOR_LANES, t, &at, marks, NULL},
                       piece, NULL);
    return piece[0];
}

/* A step of high order can span the top of a smooth peak, but no other piece of the field. */
static bool is_unlike(larmor_vec3 value, larmor_vec3 first, larmor_vec3 last, bool other_piece)
{
    return larmor_norm(larmor_subtract(value, first)) >
           UNLIKE * larmor_norm(larmor_subtract(last, first)) +
               (other_piece ? 0.01 : 3) * larmor_norm(first);
}

struct thin_finding thin_search(struct field_sum *sum, const struct curve *curve, double t,
                                double h)
{
    const struct reading first = read_at(sum, curve, 0, t);
    const struct reading last = read_at(sum, curve, 1, t + h);
    const larmor_vec3 way = larmor_subtract(last.x, first.x);
    struct thin_finding finding = {NEVER, false};
    const double piece = piece_at(sum, first.x, t);
    larmor_vec3 x = first.x;
    for (double s = 0; finding.hole == NEVER;) {
        const double stride = larmor_max(1.0 / MOST_PLACES, reach_at(sum, x, way, t + s * h));
        s += stride;
        if (s >= 1)
            break;
        const struct reading here = read_at(sum, curve, s, t + s * h);
        x = here.x;
        if (here.outside)
            finding.hole = s;
        const bool other = piece_at(sum, x, t + s * h) != piece;
        finding.missed |=
            is_unlike(here.E, first.E, last.E, other) || is_unlike(here.B, first.B, last.B, other);
    }
    return finding;
}
