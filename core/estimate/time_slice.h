/* A short slice of wall time in which a pair is advanced, by one thread or two. */
#ifndef ESTIMATE_TIME_SLICE_H
#define ESTIMATE_TIME_SLICE_H

#include "estimate/pair.h"

#include <pthread.h>

/* Zero it before its first use. */
struct time_slice {
    struct pair *pair;
    double target[2];
    atomic_int taken; /* the number of traces that threads have claimed */
    bool helped;
    pthread_t helper;
    bool failed[2];
    struct error error[2];
    double seconds[2];
};

/* May start a second thread on the slice. The caller is free to do other work until
 * time_slice_finish. */
void time_slice_start(struct time_slice *slice, struct pair *pair, int threads);
/* Advances any trace that the second thread has not claimed, and waits for that thread. */
bool time_slice_finish(struct time_slice *slice, struct error *error);

#endif
