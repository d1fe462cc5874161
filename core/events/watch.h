/* The quantities that have to be followed through every step: those of the stops and of the
 * section, and those that have a history. Each thread has its own watch.
 *
 * `screen` looks at a few places of every step, in all lanes at once. Where something may happen,
 * `levels` and `history` search that one lane's step. */
#ifndef EVENTS_WATCH_H
#define EVENTS_WATCH_H

#include "events/orbit.h"
#include "events/profile.h"
#include "quantity/evaluation.h"

enum {
    MOST_LOOKS_IN_STEP = 5,
    NEAR_END = MOST_LOOKS_IN_STEP /* one more, for the slope at the end */
};

enum watched_for {
    FOR_HISTORY, /* of a kept quantity */
    FOR_STOP,
    FOR_SECTION
};

/* What is followed of one quantity. Its *margin*, sign (value - quantity), turns negative at a stop
 * or a new extreme, and ceases to be at a crossing of the section. */
struct watched {
    larmor_scalars seen[NEAR_END + 1];
    enum watched_for use;
    size_t index; /* of the stop; past the last for the section; or among the kept */
    const struct quantity *quantity;
    double value, sign;          /* the sign is 0 for a history that is no extreme */
    const struct quantity *kept; /* for a history */
    uint32_t histories;          /* a bit for each kept quantity that it is made of */

    /* Of the latest step, as `seen` is. */
    bool near[LARMOR_BATCH];
    struct sounding
        peak[PROFILE_MOST_SAMPLES]; /* a history's new values, in the lane that is searched */
    size_t peaks;
};

struct watch {
    larmor_scalars next[LIMIT_KEPT]; /* each history at the step's end */
    bool wanted[LARMOR_BATCH];       /* something is near, or undefined */
    size_t
        undefined[LARMOR_BATCH]; /* 0, or 1 more than the index of a stop or section that is NaN */
    const struct catalog *catalog;
    struct evaluation *evaluation;
    struct watched *watched; /* the histories come first, each after those that it is made of */
    size_t count, histories;
    bool adaptive, has_extremes;
    bool needs_method;      /* only the method knows the state within a step */
    bool screens_by_energy; /* but a centre's speed is all that counts, and its energy gives that */
    struct stepper *stepper; /* these two are for parts of a step */
    struct pack *parts;
    struct orbit *orbit; /* of the lane that is searched, or NULL */
};

static inline bool watch_is_needed(const struct catalog *catalog)
{
    return catalog->kept_count || memchr(catalog->for_steps.has, true, catalog->all.count);
}

struct watch *watch_new(const struct engine_plan *plan, struct particles *particles,
                        struct arena *arena, struct error *error);

static inline bool watched_is(const struct watched *watched, enum origin origin)
{
    return watched->kept && watched->kept->origin == origin;
}

static inline double watched_margin(const struct watched *watched, double quantity)
{
    const double margin = watched->sign * (watched->value - quantity);
    return watched->use == FOR_SECTION && watched->quantity->properties & WRAPS
               ? remainder(margin, 2 * M_PI)
               : margin;
}

/* The evaluation's states are filled in as records have them, with gamma v, by these two. The first
 * is for all the lanes, from the pack's own rows or its saved ones; what they keep of their
 * history is always from `before`. The second makes every state one lane's. */
void watch_take_lanes(struct watch *watch, const struct pack *pack, larmor_scalars *rows,
                      larmor_scalars *before);
void watch_take_lane(struct watch *watch, const struct pack *pack, larmor_scalars *rows,
                     size_t lane, size_t count);
/* Gives state i the motion and the method's quantities of a lane. */
void watch_take_motion(struct watch *watch, size_t i, const struct pack *pack, larmor_scalars *rows,
                       size_t lane);
/* After those, and with the states' times set. */
void watch_evaluate(struct watch *watch, const struct pack *pack, bool fresh);

#endif
