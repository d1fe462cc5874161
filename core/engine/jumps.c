#include "engine/jumps.h"

#define ABRUPT 4 /* a slope at one end, over the mean and the other end's; 3 is a cubic's */
#define SHEER 30 /* the mean slope over that at the ends; half a wave has about 10 */

#define SAME_TIME 1e-3 /* of a step; it keeps round-off from choosing between two stages */

void jumps_begin(struct jumps *jumps, double t, double h, const larmor_vectors *start, bool pieced)
{
    jumps->t = t;
    jumps->inverse_h = 1 / h;
    jumps->pieced = pieced;
    for (int k = 0; k < 2; k++) {
        jumps->part[k].gap[0] = jumps->part[k].gap[1] = HUGE_VAL;
        jumps->part[k].start = &start[k];
        if (pieced)
            memset(jumps->part[k].spread, 0, sizeof jumps->part[k].spread);
    }
    if (pieced)
        memset(jumps->crossed, 0, sizeof jumps->crossed);
}

LARMOR_KERNEL(copy, (size_t count, const larmor_vectors *from, larmor_vectors *to),
              (count, from, to))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(to, i, larmor_get(from, i));
}

LARMOR_KERNEL(note_piece,
              (struct jumps * jumps, struct jump_part *part, size_t count,
               const larmor_vectors *value, const double *piece),
              (jumps, part, count, value, piece))
{
    const larmor_vectors *start = part->start;
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 change = larmor_subtract(larmor_get(value, i), larmor_get(start, i));
        part->spread[i] = larmor_max(part->spread[i], larmor_dot(change, change));
        jumps->crossed[i] =
            larmor_max(jumps->crossed[i], fabs(piece[i] - jumps->piece[i]) > 0 ? 1 : 0);
    }
}

void jumps_note(struct jumps *jumps, const larmor_batch *batch, bool magnetic, double t,
                const larmor_vectors *value, const double *piece)
{
    struct jump_part *part = &jumps->part[magnetic];
    const double s = (t - jumps->t) * jumps->inverse_h;
    for (int k = 0; k < 2; k++) {
        const double gap = fabs(s - k);
        if (gap > SAME_TIME && gap < 0.45 && gap < part->gap[k] - SAME_TIME) {
            part->gap[k] = gap;
            copy(batch->isa, batch->count, value, &part->value[k]);
        }
    }
    if (piece)
        note_piece(batch->isa, jumps, part, batch->count, value, piece);
}

LARMOR_KERNEL(compare,
              (const struct jump_part *part, size_t count, const larmor_vectors *end,
               double *missed),
              (part, count, end, missed))
{
    const larmor_vectors *start = part->start;
    const double first_gap = part->gap[0];
    const double last_gap = part->gap[1];
    const double gaps = first_gap + last_gap;
    const double per_step = 1 / larmor_max(0.25, 1 - first_gap - last_gap);
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 early = larmor_get(&part->value[0], i);
        const larmor_vec3 late = larmor_get(&part->value[1], i);
        const double first = larmor_norm(larmor_subtract(early, larmor_get(start, i)));
        const double last = larmor_norm(larmor_subtract(late, larmor_get(end, i)));
        const double between = larmor_norm(larmor_subtract(late, early));
        const double slope = per_step * between;
        missed[i] = (first > ABRUPT * (last + first_gap * slope) ? first_gap * first : 0) +
                    (last > ABRUPT * (first + last_gap * slope) ? last_gap * last : 0) +
                    (slope * gaps > SHEER * (first + last) ? between / 4 : 0);
    }
}

void jumps_find(const struct jumps *jumps, const larmor_batch *batch, bool magnetic,
                const larmor_vectors *end, double *missed)
{
    const struct jump_part *part = &jumps->part[magnetic];
    if (part->gap[0] + part->gap[1] < HUGE_VAL)
        compare(batch->isa, part, batch->count, end, missed);
    else
        memset(missed, 0, batch->count * sizeof *missed);
    for (size_t i = 0; jumps->pieced && i < batch->count; i++)
        if (jumps->crossed[i] > 0)
            missed[i] = larmor_max(missed[i], sqrt(part->spread[i]) / 2);
}
