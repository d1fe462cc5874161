/* The watched quantities within one lane's step. A *history* is a kept quantity that depends on the
 * orbit so far: an extreme, a count of turns or reversals, or a value at a reversal. */
#ifndef EVENTS_HISTORY_H
#define EVENTS_HISTORY_H

#include "events/watch.h"

/* Makes `orbit` the one that the watch searches, and finds how its histories change up to the place
 * `end`. */
void history_follow(struct watch *watch, struct orbit *orbit, double end);

/* The margin of one watched quantity along that orbit; see `struct watched`. */
struct margin {
    struct watch *watch;
    const struct watched *watched;
    double shift; /* added to the margin */
};
/* Samples a margin up to the place `end`. This and the next two need history_follow first. */
void history_profile(struct margin *margin, double end, struct profile *profile);
/* As orbit_record. `quantity` is the one whose threshold defined the place s, or NULL; the record
 * then has the very velocity with which that threshold was found. */
void history_record(struct watch *watch, const struct quantity *quantity, double s, double *record);
/* Gives the kept quantities at the place s. */
void history_keep(struct watch *watch, double s, double *kept);

/* `copy` holds a lane's state at the start of its step, and is about to be stepped to the time t.
 * Gives it the lane's histories as of that time. */
void history_lend(const struct watch *watch, size_t lane, double t, struct pack *copy,
                  size_t copy_lane);
/* Gives each lane its histories as of the step's end. `taken` is NULL, or 0 in the lanes to leave
 * unchanged. */
void history_commit(const struct watch *watch, struct pack *pack, const double *taken);

#endif
