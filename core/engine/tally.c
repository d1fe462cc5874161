#include "engine/tally.h"

#include <larmor/kernel.h>

#include <float.h>

/* An H0 below this share of the particle's largest kinetic energy + |U| counts as zero, and the
 * errors are relative to that largest value. */
#define ABOUT_ZERO 1e-7

LARMOR_KERNEL(find_errors, (struct pack * pack, struct tally *worst), (pack, worst))
{
    larmor_scalars *rows = pack->rows;
    double most_physical[LARMOR_LANES] = {0};
    double most_modified[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double H0 = rows[RECORD_H0][i];
        const double H = rows[RECORD_ENERGY][i];
        const double size = pack->kinetic[i] + fabs(pack->U[i]);
        /* A blow-up must not raise the scale, and so hide itself. */
        const bool counts = (H0 == 0) | (fabs(H - H0) < size / 2);
        const double largest = larmor_max(rows[RECORD_LARGEST][i], counts ? size : 0);
        const double inverse =
            1 / larmor_max(DBL_MIN, fabs(H0) > ABOUT_ZERO * largest ? fabs(H0) : largest);
        rows[RECORD_LARGEST][i] = largest;
        pack->watched[i] = fabs(H - H0) * inverse;
        most_physical[i_lane] = larmor_max(most_physical[i_lane], pack->watched[i]);
        most_modified[i_lane] =
            larmor_max(most_modified[i_lane], fabs(rows[RECORD_MODIFIED][i] - H0) * inverse);
    }
    worst->physical = larmor_largest(most_physical);
    worst->modified = larmor_largest(most_modified);
}

LARMOR_KERNEL(square_frequencies, (struct pack * pack, const larmor_vectors *B, double *squares),
              (pack, B, squares))
{
    const double inverse_c2 = pack->inverse_c2;
    LARMOR_FOR_EACH (i, pack->batch.count)
        squares[i] = larmor_dot(larmor_get(B, i), larmor_get(B, i));
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? pack->batch.count : 0) {
        const double gamma = 1 + inverse_c2 * pack->kinetic[i];
        squares[i] /= gamma * gamma;
    }
}

LARMOR_KERNEL(find_largest, (size_t count, const double *values, double *largest),
              (count, values, largest))
{
    double lanes[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count)
        lanes[i_lane] = larmor_max(lanes[i_lane], values[i]);
    *largest = larmor_largest(lanes);
}

static void merge_alarm(struct alarm *sum, struct alarm part)
{
    if (part.raised &&
        (!sum->raised || part.step < sum->step || (part.step == sum->step && part.id < sum->id)))
        *sum = part;
}

void tally_merge(struct tally *sum, const struct tally *part)
{
    sum->physical = larmor_max(sum->physical, part->physical);
    sum->modified = larmor_max(sum->modified, part->modified);
    for (size_t k = 0; k < ALARMS; k++)
        merge_alarm(&sum->alarm[k], part->alarm[k]);
}

static bool is_armed(const struct alarm *alarm, double limit, uint64_t n)
{
    return limit < HUGE_VAL && (!alarm->raised || n <= alarm->step);
}

static void test(struct alarm *alarm, const struct pack *pack, const double *values, double limit,
                 uint64_t n)
{
    double largest = 0;
    find_largest(pack->batch.isa, pack->batch.count, values, &largest);
    for (size_t lane = 0; largest > limit && lane < pack->live; lane++)
        if (values[lane] > limit)
            merge_alarm(alarm, (struct alarm){true, n, pack_id(pack, lane), values[lane]});
}

void tally_watch(struct tally *tally, struct pack *pack, const double *limits, uint64_t n, double t)
{
    struct tally seen = {0};
    struct alarm *alarm = tally->alarm;
    find_errors(pack->batch.isa, pack, &seen);
    tally_merge(tally, &seen);
    if (seen.physical > limits[ALARM_ENERGY] &&
        is_armed(&alarm[ALARM_ENERGY], limits[ALARM_ENERGY], n))
        test(&alarm[ALARM_ENERGY], pack, pack->watched, limits[ALARM_ENERGY], n);
    if (is_armed(&alarm[ALARM_SPEED], limits[ALARM_SPEED], n))
        test(&alarm[ALARM_SPEED], pack, pack->kinetic, limits[ALARM_SPEED], n);
    if (is_armed(&alarm[ALARM_GYRATION], limits[ALARM_GYRATION], n)) {
        larmor_vectors B;
        pack->batch.magnetic(&pack->batch, t, pack->batch.x, &B);
        square_frequencies(pack->batch.isa, pack, &B, pack->watched);
        test(&alarm[ALARM_GYRATION], pack, pack->watched, limits[ALARM_GYRATION], n);
    }
}
