/* Advances the two traces for a moment, on one thread or two. */
#include "estimate/time_slice.h"

#include "base/wall_time.h"

#define SLICE_SECONDS 0.25
#define WORTH_A_THREAD 1e-4 /* a second thread pays if the previous slice took this many seconds */

/* The fine trace is claimed first, since it takes longer. */
static void *work(void *data)
{
    struct time_slice *slice = data;
    for (int taken = slice->taken++; taken <= FINE; taken = slice->taken++) {
        const int k = FINE - taken;
        const double began = wall_seconds();
        slice->failed[k] =
            !pair_work(slice->pair, k, slice->target[k], began + SLICE_SECONDS, &slice->error[k]);
        slice->seconds[k] = wall_seconds() - began;
    }
    return NULL;
}

void time_slice_start(struct time_slice *slice, struct pair *pair, int threads)
{
    slice->pair = pair;
    for (int k = COARSE; k <= FINE; k++)
        slice->target[k] = pair_target_of(pair, k);
    slice->taken = 0;
    slice->helped = threads > 1 && slice->seconds[FINE] > WORTH_A_THREAD &&
                    pthread_create(&slice->helper, NULL, work, slice) == 0;
}

bool time_slice_finish(struct time_slice *slice, struct error *error)
{
    (void)work(slice);
    if (slice->helped)
        pthread_join(slice->helper, NULL);
    for (int k = COARSE; k <= FINE; k++)
        if (slice->failed[k])
            *error = slice->error[k];
    return !slice->failed[COARSE] && !slice->failed[FINE];
}
