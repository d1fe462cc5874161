#include "estimate/shift.h"

#include "base/clock.h"

#define SHIFT_SECONDS 0.25
#define WORTH_A_THREAD 1e-4 /* seconds, in the shift before */

/* The fine trace comes first, since it takes longer. */
static void *work(void *data)
{
    struct shift *shift = data;
    for (int taken = shift->taken++; taken <= FINE; taken = shift->taken++) {
        const int k = FINE - taken;
        const double began = clock_seconds();
        shift->failed[k] =
            !pair_work(shift->pair, k, shift->target[k], began + SHIFT_SECONDS, &shift->error[k]);
        shift->seconds[k] = clock_seconds() - began;
    }
    return NULL;
}

void shift_start(struct shift *shift, struct pair *pair, int threads)
{
    shift->pair = pair;
    for (int k = COARSE; k <= FINE; k++)
        shift->target[k] = pair_target_of(pair, k);
    shift->taken = 0;
    shift->helped = threads > 1 && shift->seconds[FINE] > WORTH_A_THREAD &&
                    pthread_create(&shift->helper, NULL, work, shift) == 0;
}

bool shift_finish(struct shift *shift, struct error *error)
{
    (void)work(shift);
    if (shift->helped)
        pthread_join(shift->helper, NULL);
    for (int k = COARSE; k <= FINE; k++)
        if (shift->failed[k])
            *error = shift->error[k];
    return !shift->failed[COARSE] && !shift->failed[FINE];
}
