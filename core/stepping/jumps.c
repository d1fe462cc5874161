/* Compares the field's values along a step, to find a jump that the error estimate misses. */
#include "stepping/jumps.h"

/* A jump near one end of the step: the change there is this many times what the mean slope and the
 * other end explain. A cubic reaches 3. */
#define ABRUPT 4
/* A jump in the middle: the mean slope is this many times that at the ends. Half a period of a wave
 * reaches about 10. */
#define SHEER 30

/* Stages within this share of a step count as simultaneous, so that round-off does not choose
 * between them. */
#define SAME_TIME 1e-3

void jumps_begin(struct jumps *jumps, double t, double h, const larmor_vectors *start,
                 const double *charge_to_mass, bool pieced)
{
    jumps->charge_to_mass = charge_to_mass;
    jumps->t = t;
    jumps->inverse_h = 1 / h;
    jumps->pieced = pieced;
    jumps->forced = false;
    for (int k = 0; k < 2; k++) {
        jumps->part[k].gap[0] = jumps->part[k].gap[1] = HUGE_VAL;
        jumps->part[k].start = &start[k];
        if (pieced)
            memset(jumps->part[k].spread, 0, sizeof jumps->part[k].spread);
    }
    if (pieced)
        memset(jumps->crossed, 0, sizeof jumps->crossed);
}

LARMOR_KERNEL(keep,
              (const struct jumps *jumps, size_t count, const larmor_vectors *from,
               larmor_vectors *to),
              (jumps, count, from, to))
{
    const double *charge_to_mass = jumps->charge_to_mass;
    LARMOR_FOR_EACH (i, count)
        larmor_set(to, i, vector_with_charge(charge_to_mass[i], larmor_get(from, i)));
}

LARMOR_KERNEL(note_piece,
              (struct jumps * jumps, struct jump_part *part, size_t count,
               const larmor_vectors *value, const double *piece),
              (jumps, part, count, value, piece))
{
    const larmor_vectors *start = part->start;
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 change =
            larmor_subtract(vector_with_charge(jumps->charge_to_mass[i], larmor_get(value, i)),
                            larmor_get(start, i));
        part->spread[i] = larmor_max(part->spread[i], larmor_dot(change, change));
        jumps->beyond[i] = fabs(piece[i] - jumps->piece[i]) > 0 ? 1 : 0;
        jumps->crossed[i] = larmor_max(jumps->crossed[i], jumps->beyond[i]);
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
            keep(batch->isa, jumps, batch->count, value, &part->value[k]);
        }
    }
    if (piece)
        note_piece(batch->isa, jumps, part, batch->count, value, piece);
}

LARMOR_INLINE double square_between(const larmor_vectors *a, const larmor_vectors *b, size_t i)
{
    const larmor_vec3 change = larmor_subtract(larmor_get(a, i), larmor_get(b, i));
    return larmor_dot(change, change);
}

void jumps_note_force(struct jumps *jumps, size_t count, const larmor_vectors *a,
                      const double *piece)
{
    if (!jumps->forced) {
        jumps->forced = true;
        jumps->force = *a;
        memset(jumps->force_spread, 0, sizeof jumps->force_spread);
    }
    for (size_t i = 0; i < count; i++) {
        jumps->force_spread[i] =
            larmor_max(jumps->force_spread[i], square_between(a, &jumps->force, i));
        jumps->crossed[i] = fabs(piece[i] - jumps->piece[i]) > 0 ? 1 : jumps->crossed[i];
    }
}

void jumps_add_force(const struct jumps *jumps, size_t count, double *missed)
{
    for (size_t i = 0; jumps->forced && i < count; i++)
        missed[i] += jumps->crossed[i] > 0 ? sqrt(jumps->force_spread[i]) / 2 : 0;
}

/* Tests for ABRUPT and SHEER changes. The first pass works on squares, so that square roots are
 * taken only for the rare block of lanes in which something stands out. */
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
    for (size_t block = 0; block < count; block += LARMOR_LANES) {
        double squares[3][LARMOR_LANES];
        double excess[LARMOR_LANES];
        LARMOR_FOR_EACH (i, LARMOR_LANES) {
            const double first = squares[0][i] = square_between(&part->value[0], start, block + i);
            const double last = squares[1][i] = square_between(&part->value[1], end, block + i);
            squares[2][i] = square_between(&part->value[1], &part->value[0], block + i);
            const double slope = per_step * per_step * squares[2][i];
            excess[i] = larmor_max(
                larmor_max(first - ABRUPT * ABRUPT * (last + first_gap * first_gap * slope),
                           last - ABRUPT * ABRUPT * (first + last_gap * last_gap * slope)),
                gaps * gaps * slope - SHEER * SHEER * (first + last));
            excess[i] = excess[i] <= 0 ? 0 : 1;
            missed[block + i] = 0;
        }
        LARMOR_FOR_EACH (i, larmor_largest(excess) > 0 ? LARMOR_LANES : 0) {
            const double first = sqrt(squares[0][i]);
            const double last = sqrt(squares[1][i]);
            const double between = sqrt(squares[2][i]);
            const double slope = per_step * between;
            missed[block + i] =
                excess[i] * ((first > ABRUPT * (last + first_gap * slope) ? first_gap * first : 0) +
                             (last > ABRUPT * (first + last_gap * slope) ? last_gap * last : 0) +
                             (slope * gaps > SHEER * (first + last) ? between / 4 : 0));
        }
    }
}

/* How much the slopes at the step's two ends differ from the mean slope. That is large for a jump
 * or a kink between the ends, and small for a steady change. */
static double bend_of(const struct jump_part *part, const larmor_vectors *end, size_t i)
{
    const larmor_vec3 ends[] = {larmor_get(part->start, i), larmor_get(end, i)};
    double bend = 0;
    for (int k = 0; k < 2; k++) {
        const larmor_vec3 slope = larmor_scale(
            1 / part->gap[k], larmor_subtract(larmor_get(&part->value[k], i), ends[k]));
        bend += larmor_norm(larmor_subtract(slope, larmor_subtract(ends[!k], ends[k])));
    }
    return bend;
}

void jumps_find(const struct jumps *jumps, const larmor_batch *batch, bool magnetic,
                const larmor_vectors *end, double *missed)
{
    const struct jump_part *part = &jumps->part[magnetic];
    const bool sampled = part->gap[0] + part->gap[1] < HUGE_VAL;
    if (sampled)
        compare(batch->isa, part, batch->count, end, missed);
    else
        memset(missed, 0, batch->count * sizeof *missed);
    for (size_t i = 0; jumps->pieced && i < batch->count; i++) {
        if (!(jumps->crossed[i] > 0))
            continue;
        const double bend = sampled && jumps->beyond[i] > 0 ? bend_of(part, end, i) : HUGE_VAL;
        missed[i] = larmor_max(missed[i], fmin(bend, sqrt(part->spread[i])) / 2);
    }
}
