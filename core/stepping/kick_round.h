/* The data that kicks.c, which gives a kick, shares with kick_round.c, which plans the next. */
#ifndef STEPPING_KICK_ROUND_H
#define STEPPING_KICK_ROUND_H

#include "stepping/stepper.h"
#include "stepping/timeline.h"

struct kicks {
    struct encounter encounter;
    larmor_scalars rate, frequency;
    larmor_scalars counts[LARMOR_MOST_COUNTS];
    larmor_random random[LARMOR_BATCH];
    larmor_marks remarks[LARMOR_BATCH];
    /* This and `adopting` are NULL unless the method must adopt a changed v. */
    struct stepper *stepper;
    struct pack *adopting;
    bool bunches; /* steps are so cheap that it pays to delay kicks and give several in one call */
};

/* The time at which the lanes are kicked. */
struct moment {
    const struct timeline *timeline;
    double t;       /* NaN under a tolerance, where each lane has its RECORD_T */
    double horizon; /* at a fixed step: kicks that are due up to this time are given */
};

/* One call of one interaction's kick, for the `count` lanes that are due. */
struct kick_round {
    struct kicks *kicks;
    struct pack *pack;
    const struct moment *moment;
    const struct instance *instance;
    larmor_scalars *own; /* the pack's arrays for this interaction, indexed by enum kick_entry */
    size_t count;
};

/* What the core needs of each kicked lane, in the same order as the bodies. x and u are from before
 * the kick. `longest` bounds the next interval. `due` is first a random number, and then the time
 * of the next kick. */
struct gathered {
    larmor_vectors x, u;
    larmor_scalars key, number, until, longest, born;
    larmor_scalars work, exposure, due, duration, span;
};

/* Call after the kick. Finds its work, plans each lane's next kick, and updates the lane's sums of
 * rates. */
void kick_round_plan(const struct kick_round *round, struct gathered *from);

#endif
