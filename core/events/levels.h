/* Finds where a quantity passes the threshold of a stop or of the section. */
#ifndef EVENTS_LEVELS_H
#define EVENTS_LEVELS_H

#include "events/history.h"
#include "events/hits.h"

/* For particles that have just started at the time t: initialises their kept quantities, and gives
 * in `stops` the first stop on a quantity that each is already beyond, or NO_STOP. */
void levels_begin(struct watch *watch, struct pack *pack, double t, size_t *stops);
/* The first stop on a quantity that a lane would be beyond, by more than round-off, if it were at
 * x; or NO_STOP. */
size_t levels_stop_at(struct watch *watch, const struct pack *pack, size_t lane, larmor_vec3 x,
                      double t);

/* What a search has met that needs a warning. */
struct doubts {
    size_t undefined; /* 0, or 1 plus the index of a stop or section whose quantity is NaN */
    bool jumped;      /* the section's quantity has jumped over its threshold */
};

/* Returns the first hit on a threshold if that comes before `ending`, and else `ending`, which is
 * the step's hit on a shape or its exit from the domain. Call history_follow first. */
struct hit levels_first_hit(struct watch *watch, struct hit ending, struct doubts *doubts);
/* Gives the places at which the section's quantity rises through its threshold, up to `end`, which
 * is NEVER if the particle goes on. Returns their number, at most MOST_CROSSINGS. Call
 * history_follow first. */
size_t levels_crossings(struct watch *watch, double end, double *where, struct doubts *doubts);

#endif
