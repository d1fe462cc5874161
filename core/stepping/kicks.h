/* Gives the interactions' kicks. Each thread has its own `struct kicks`.
 *
 * Each particle's time is cut into intervals, whose lengths follow from its own rates, and it is
 * kicked once in each. A random kick comes at a random time within its interval, so that it is in
 * phase with no period of the field, and a mean over particles shows no sawtooth. Discrete events
 * are tried at the times of a Poisson process that is more frequent than they are. That is the
 * method of null collisions, which is exact. */
#ifndef STEPPING_KICKS_H
#define STEPPING_KICKS_H

#include "stepping/kick_round.h"

struct kicks *kicks_new(const struct engine_plan *plan, struct particles *particles,
                        struct arena *arena, struct error *error);
/* For particles that start at the time t: seeds their random numbers, and makes a kick due. */
void kicks_begin(struct pack *pack, double t);

/* The time at which a lane's next kick is due, from any interaction. */
static inline double kicks_due(const struct pack *pack, size_t lane)
{
    const struct layout *layout = &pack->particles->layout;
    double due = HUGE_VAL;
    for (size_t k = 0; k < layout->interactions; k++)
        if (layout->kick[k] && pack->entries[layout->kick[k] + KICK_DUE][lane] < due)
            due = pack->entries[layout->kick[k] + KICK_DUE][lane];
    return due;
}

/* Gives the kicks that are due, and adds their work to the lanes' energies, so that those need not
 * be measured again. At a fixed step, returns the time at which the next kick is due. */
double kicks_give(struct kicks *kicks, struct pack *pack, struct moment moment);

#endif
