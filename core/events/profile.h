/* A function f of the place s in a step, known at some points, called marks. It is sampled evenly
 * and then at each peak, so that it is monotonic between neighbouring marks. */
#ifndef EVENTS_PROFILE_H
#define EVENTS_PROFILE_H

#include <stdbool.h>
#include <stddef.h>

/* The distance of the second mark from each end, as a share of the range. A smooth peak nearer to
 * the end is no higher than the end, to within round-off. */
#define JUST_INSIDE 0x1p-24

enum {
    PROFILE_MOST_SAMPLES = 16,
    PROFILE_END_MARKS = 2 /* the end itself, and a mark just inside that gives the slope there */
};

struct sounding {
    double s, f;
};

struct profile {
    /* Evaluates f at several places at once, which costs little more than at one. */
    void (*function)(void *data, size_t count, const double *s, double *f);
    void *data;
    struct sounding mark[2 * PROFILE_MOST_SAMPLES];
    size_t count;
    double spread; /* the range of the finite values among the even samples */
};

/* Samples f evenly from 0 to `end`. */
void profile_sample(struct profile *profile, double end, size_t samples);
/* Adds a mark at each maximum of sign * f. */
void profile_find_peaks(struct profile *profile, double sign);

/* Two marks within round-off of each other, between which f changes from one to another of:
 * negative, not negative, NaN. */
struct change {
    struct sounding before, after;
};

/* How far profile_next_change has got. Zero it to begin. */
struct walk {
    size_t next, changes;
    struct sounding at;
};

/* Finds the next change. Returns false if there is none. */
bool profile_next_change(const struct profile *profile, struct walk *walk, struct change *change);

#endif
