/* The worst that has been seen, which each thread gathers for itself. */
#ifndef ENGINE_TALLY_H
#define ENGINE_TALLY_H

#include "engine/pack.h"

#define ENERGY_ALARM 1e-2
#define GYRATION_ALARM 6 /* steps in a turn */
#define SPEED_ALARM 0.1  /* of c */

enum alarm_kind {
    ALARM_ENERGY,
    ALARM_GYRATION,
    ALARM_SPEED,
    ALARMS
};

/* The first sight of a value past its limit. */
struct alarm {
    bool raised;
    uint64_t step, id;
    double value;
};

struct tally {
    double physical, modified; /* energy errors */
    struct alarm alarm[ALARMS];
};

/* Looks at a pack whose energies have been measured, at step n and time t. The limits are on the
 * physical energy's error, the square of the gyrofrequency, and the kinetic energy; infinite for
 * what need not be watched. */
void tally_watch(struct tally *tally, struct pack *pack, const double *limits, uint64_t n,
                 double t);
void tally_merge(struct tally *sum, const struct tally *part);

#endif
