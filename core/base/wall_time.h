/* Wall time and processor time, in seconds. */
#ifndef BASE_WALL_TIME_H
#define BASE_WALL_TIME_H

#include <time.h>

/* Wall time from an arbitrary origin. */
static inline double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Processor time, of all this process's threads together. */
static inline double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
