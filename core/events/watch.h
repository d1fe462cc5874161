/* The quantities that must be followed through every step: those of the stops and of the section,
 * and the histories. Each thread has its own watch.
 *
 * screen.c samples a few places of every step, in all lanes at once. Where something may happen,
 * levels.c and history.c search that one lane's step. */
#ifndef EVENTS_WATCH_H
#define EVENTS_WATCH_H

#include "events/orbit.h"
#include "events/profile.h"
#include "quantity/evaluation.h"

enum {
    MOST_LOOKS_IN_STEP = 5,
    /* The index of one more sample, just before the end, for the slope there. */
    NEAR_END = MOST_LOOKS_IN_STEP
};

enum watched_for {
    FOR_HISTORY, /* a kept quantity that depends on the orbit so far */
    FOR_STOP,
    FOR_SECTION
};

/* One quantity that is followed. Its *margin* is sign * (value - quantity). The margin turns
 * negative at a stop or a new extreme, and rises through zero at a crossing of the section. */
struct watched {
    larmor_scalars seen[NEAR_END + 1];
    enum watched_for use;
    size_t index; /* of the stop, or of the kept quantity; for the section, the number of stops */
    const struct quantity *quantity;
    double value, sign; /* `value` is the threshold; `sign` is 0 for a history that is no extreme */
    const struct quantity *kept; /* for a history */
    uint32_t histories;          /* a bit for each kept quantity that it depends on */

    /* Whether each lane's latest step must be searched for this quantity. */
    bool near[LARMOR_BATCH];
    /* A history's new values, with their places, in the lane that is being searched. */
    struct sounding peak[PROFILE_MOST_SAMPLES];
    size_t peaks;
};

struct watch {
    larmor_scalars next[LIMIT_KEPT]; /* each history at the step's end */
    bool wanted[LARMOR_BATCH];       /* some quantity is near or undefined in this lane */
    /* 0, or 1 plus the index of a stop or section whose quantity is NaN. */
    size_t undefined[LARMOR_BATCH];
    const struct catalog *catalog;
    struct evaluation *evaluation;
    struct watched *watched; /* the histories come first, each after those that it depends on */
    size_t count, histories;
    bool adaptive, has_extremes;
    bool needs_method; /* only the method knows the state within a step */
    /* Despite `needs_method`, screening needs only a guiding centre's speed, which follows from its
     * energy. */
    bool screens_by_energy;
    struct stepper *stepper; /* this and `parts` take parts of a step */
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

/* These two fill the evaluation's states from a pack, in a record's units. `entries` is the pack's
 * present or saved arrays. watch_take_lanes copies all lanes, and takes their histories from
 * `before`. watch_take_lane makes `count` copies of one lane. */
void watch_take_lanes(struct watch *watch, const struct pack *pack, larmor_scalars *entries,
                      larmor_scalars *before);
void watch_take_lane(struct watch *watch, const struct pack *pack, larmor_scalars *entries,
                     size_t lane, size_t count);
/* Gives state i a lane's velocity, and the quantities that the method provides. */
void watch_take_motion(struct watch *watch, size_t i, const struct pack *pack,
                       larmor_scalars *entries, size_t lane);
/* Evaluates the watched quantities, once the states are filled in and their times set. `fresh` is
 * true at the particles' start, where they have no history yet. */
void watch_evaluate(struct watch *watch, const struct pack *pack, bool fresh);

#endif
