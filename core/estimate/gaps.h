/* How far apart one particle's two traces have been, and the scales against which that is
 * judged. */
#ifndef ESTIMATE_GAPS_H
#define ESTIMATE_GAPS_H

#include "estimate/observation.h"

/* Two traces have parted once they are this share of the orbit's size apart. */
#define PARTED 1e-2
#define PARTING 1e-7 /* the share at which they have begun to part */

enum {
    COARSE,
    FINE
};

struct extent {
    double least, most;
};

/* Each member is the largest value so far, unless stated otherwise. Checkpoints store this as an
 * array of doubles. */
struct gaps {
    double apart, across; /* the gaps in position, and in the kinetic energy across B */
    double apart_unturned, across_unturned; /* the same, minus what a gap in gyrophase explains */
    double kinetic;
    double center; /* the gap between the guiding centres, across B */
    double gyrophase;
    /* Across the starting velocity: the gap, and how far the finer trace has moved. */
    double apart_sideways, sideways;
    /* Angles from the starting direction: their gap and the finer trace's at the latest look, and
     * the largest of the latter. */
    double apart_turn, turn, most_turn;

    double size;    /* the distance from the start */
    double bend[2]; /* each trace's distance from uniform motion with its starting velocity */
    double motion, speed, radius;
    double shift; /* the guiding centre's distance from its start, across B */
    /* Each trace's range of kinetic energy, and of its gyro-averaged part across B. */
    struct extent kinetic_of[2], across_of[2];

    /* sums: the guiding centre's path across B, and the angle of gyration. */
    double drifted, turned;
    double t, frequency;    /* at the latest look */
    larmor_vec3 x;          /* at the latest look */
    double jumped;          /* the time at which a potential was seen to jump; NaN if none has */
    double parting, parted; /* the times at which `apart` passed PARTING and PARTED; NaN before */

    struct {
        double gap, size;
        double least; /* the smallest size above 0 before the final look; NaN for none */
    } requested[LIMIT_ESTIMATED];
};

void gaps_begin(struct gaps *gaps, const struct observation *start);
/* Adds one look, at which `seen` holds both traces' observations. Quantities that depend on the
 * orbit's history are compared only if the look is `final`. */
void gaps_add(struct gaps *gaps, const struct catalog *catalog, const struct observation *start,
              const struct observation *seen, bool final);
/* For a particle that has reached a stop or left the field: keeps only what the requested
 * quantities are there. On the way, one such as a focal length may have a pole, which would set
 * both the gap and the size. */
void gaps_arrive(struct gaps *gaps, const struct catalog *catalog, const struct observation *seen);

/* Whether the particle has gyrated often enough for its gyrophase to be judged apart from its
 * position. The half turn in a spectrometer is not enough. */
static inline bool gaps_gyrates(const struct gaps *gaps)
{
    return gaps->turned > 3 * 2 * M_PI;
}

static inline double gaps_apart(const struct gaps *gaps)
{
    return gaps_gyrates(gaps) ? gaps->apart_unturned : gaps->apart;
}

#endif
