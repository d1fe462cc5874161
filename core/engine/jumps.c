#include "engine/jumps.h"

#define ABRUPT 4  /* a slope at one end, over the mean and the other end's; 3 is a cubic's */
#define SHEER 100 /* the mean slope over that at the ends; half a wave has about 10 */

void jumps_begin(struct outermost *outermost, double t, double h)
{
    outermost->gap[0] = outermost->gap[1] = HUGE_VAL;
    outermost->t = t;
    outermost->h = h;
}

LARMOR_KERNEL(copy, (size_t count, const larmor_vectors *from, larmor_vectors *to),
              (count, from, to))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(to, i, larmor_get(from, i));
}

void jumps_note(struct outermost *outermost, const larmor_batch *batch, double t,
                const larmor_vectors *value)
{
    const double s = (t - outermost->t) / outermost->h;
    for (int k = 0; k < 2; k++) {
        const double gap = fabs(s - k);
        /* The margin keeps round-off in t from choosing between two stages at one time. */
        if (gap < 0.51 && gap < outermost->gap[k] - 1e-3) {
            outermost->gap[k] = gap;
            copy(batch->isa, batch->count, value, &outermost->value[k]);
        }
    }
}

LARMOR_KERNEL(compare,
              (const struct outermost *outermost, size_t count, const larmor_vectors *start,
               const larmor_vectors *end, double *missed),
              (outermost, count, start, end, missed))
{
    const double first_gap = outermost->gap[0];
    const double last_gap = outermost->gap[1];
    const double gaps = first_gap + last_gap > 1e-3 ? first_gap + last_gap : 0;
    const double per_step = 1 / larmor_max(0.25, 1 - first_gap - last_gap);
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 early = larmor_get(&outermost->value[0], i);
        const larmor_vec3 late = larmor_get(&outermost->value[1], i);
        const double first = larmor_norm(larmor_subtract(early, larmor_get(start, i)));
        const double last = larmor_norm(larmor_subtract(late, larmor_get(end, i)));
        const double between = larmor_norm(larmor_subtract(late, early));
        const double slope = per_step * between;
        missed[i] = (first > ABRUPT * (last + first_gap * slope) ? first_gap * first : 0) +
                    (last > ABRUPT * (first + last_gap * slope) ? last_gap * last : 0) +
                    (slope * gaps > SHEER * (first + last) ? between / 4 : 0);
    }
}

void jumps_find(const struct outermost *outermost, const larmor_batch *batch,
                const larmor_vectors *start, const larmor_vectors *end, double *missed)
{
    if (outermost->gap[0] + outermost->gap[1] < HUGE_VAL)
        compare(batch->isa, outermost, batch->count, start, end, missed);
    else
        memset(missed, 0, batch->count * sizeof *missed);
}
