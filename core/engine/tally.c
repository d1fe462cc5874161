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
        const double size = H - pack->U[i] + fabs(pack->U[i]);
        /* A blow-up must not raise the scale, and so hide itself. */
        const bool counts = (H0 == 0) | (fabs(H - H0) < size / 2);
        const double largest = larmor_max(rows[RECORD_LARGEST][i], counts ? size : 0);
        const double inverse =
            1 / larmor_max(DBL_MIN, fabs(H0) > ABOUT_ZERO * largest ? fabs(H0) : largest);
        rows[RECORD_LARGEST][i] = largest;
        pack->error[i] = fabs(H - H0) * inverse;
        most_physical[i_lane] = larmor_max(most_physical[i_lane], pack->error[i]);
        most_modified[i_lane] =
            larmor_max(most_modified[i_lane], fabs(rows[RECORD_MODIFIED][i] - H0) * inverse);
    }
    worst->physical = larmor_largest(most_physical);
    worst->modified = larmor_largest(most_modified);
}

void tally_merge(struct tally *sum, const struct tally *part)
{
    sum->physical = larmor_max(sum->physical, part->physical);
    sum->modified = larmor_max(sum->modified, part->modified);
    if (part->alarm_step &&
        (!sum->alarm_step || part->alarm_step < sum->alarm_step ||
         (part->alarm_step == sum->alarm_step && part->alarm_id < sum->alarm_id))) {
        sum->alarm_step = part->alarm_step;
        sum->alarm_id = part->alarm_id;
    }
}

void tally_watch(struct tally *tally, struct pack *pack, uint64_t n)
{
    struct tally seen = {.alarm_id = UINT64_MAX};
    find_errors(pack->batch.isa, pack, &seen);
    if (seen.physical > TALLY_WARNING && (!tally->alarm_step || n <= tally->alarm_step)) {
        seen.alarm_step = n;
        for (size_t lane = 0; lane < pack->live; lane++) {
            const uint64_t id = pack->particles->first_id + pack_index(pack, lane);
            if (pack->error[lane] > TALLY_WARNING && id < seen.alarm_id)
                seen.alarm_id = id;
        }
    }
    tally_merge(tally, &seen);
}
