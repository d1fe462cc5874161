/* A short spell of work on a pair, which a second thread may share. */
#ifndef ESTIMATE_TIME_SLICE_H
#define ESTIMATE_TIME_SLICE_H

#include "estimate/pair.h"

#include <pthread.h>

/* Zero it before the first. */
struct time_slice {
    struct pair *pair;
    double target[2];
    atomic_int taken; /* traces that a thread has taken on */
    bool helped;
    pthread_t helper;
    bool failed[2];
    struct error error[2];
    double seconds[2];
};

/* A second thread may start on it at once, and the caller is free until time_slice_finish. */
void time_slice_start(struct time_slice *slice, struct pair *pair, int threads);
/* Does what is left, and waits for the helper. */
bool time_slice_finish(struct time_slice *slice, struct error *error);

#endif
