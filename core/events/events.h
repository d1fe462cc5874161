/* Finds what happens within a step: hits on stops, exits from the domain, crossings of the section,
 * and new extremes. Each thread has its own `struct events`.
 *
 * Throughout this folder, a *place* s is a share of a step, from 0 at its start to 1 at its end,
 * and NEVER is beyond any step. */
#ifndef EVENTS_EVENTS_H
#define EVENTS_EVENTS_H

#include "events/crossings.h"
#include "events/levels.h"

struct events {
    larmor_scalars gap;    /* at most the distance from each lane's step to the nearest surface */
    larmor_scalars share;  /* the share of each fixed step that cannot skip a thin feature */
    larmor_vectors last_x; /* this and `last_speed` are from before the latest fixed step */
    larmor_scalars last_speed;
    /* Where the distance to a surface is costly, as for a mesh, each lane keeps a ball that no
     * surface enters. The ball stays valid when the lane gets another particle. */
    larmor_vectors ball;
    larmor_scalars radius;
    bool keeps_balls;
    const struct scenario *scenario;
    /* A lower bound on all the gaps; while it is positive, they are not measured. */
    double clearance;
    bool adaptive;
    bool has_surfaces;   /* some stop is a shape, or the section has planes */
    bool screens;        /* some quantity must be followed through every step */
    struct watch *watch; /* NULL unless `screens`, or the records keep some quantity */
    struct orbit orbit;  /* the step that was searched last */
    /* A step that may meet something is resolved by having the method take parts of it, since a
     * cubic through its ends is not accurate enough. */
    bool refines;
    struct crossings crossings;
};

/* The step that took one lane from its saved state to its present one. */
struct step {
    double t[2], h;
    uint64_t number;
    double after, until; /* the segment's times; crossings outside them belong to another segment */
};

/* A particle's state within a step: the leading entries of its record, and its kept quantities. */
struct instant {
    double record[ROW_ENTRIES];
    double kept[LIMIT_KEPT];
};

/* Whether and where a particle ends within a step, and anything in that step to warn of. */
struct ending {
    enum fate fate;   /* FATE_ACTIVE if it goes on */
    size_t stop;      /* for FATE_STOPPED */
    bool passed_over; /* the step has skipped a thin feature of the field */
    struct doubts doubts;
    struct instant at;
};

/* `events` must be zeroed. The caller sets `refines`, `orbit.stepper` and `orbit.inner`. */
bool events_create(struct events *events, const struct engine_plan *plan,
                   struct particles *particles, struct arena *arena, struct error *error);

/* At a fixed step, call events_begin before a series of steps, and events_near after each. It
 * returns whether any particle may have met a surface or skipped a thin feature. */
void events_begin(struct events *events, const struct pack *pack);
bool events_near(struct events *events, const struct pack *pack, double t, double h);
/* Call between those steps if kicks have changed the velocities. */
void events_note_kicks(struct events *events, const struct pack *pack);
/* Needed after every step if `screens`, once the energies have been measured. Returns whether any
 * quantity may have passed a threshold or an extreme. If t is NaN the lanes have own clocks, and h
 * is only the direction, 1 or -1. */
bool events_screen(struct events *events, const struct pack *pack, double t, double h);
/* After a step on the lanes' own clocks, this replaces events_begin, events_near and
 * events_screen. */
void events_measure(struct events *events, const struct pack *pack);

static inline bool events_too_long(const struct events *events, const struct pack *pack,
                                   size_t lane)
{
    return pack->field.sum->thin && !events->adaptive && events->share[lane] < 1;
}

/* Whether a lane's step needs events_locate: it may have met a surface, a thin feature or a
 * threshold, or it had a stage outside the domain. The step must be whole. */
static inline bool events_possible(const struct events *events, const struct pack *pack,
                                   size_t lane)
{
    return pack->marks[lane] || events_too_long(events, pack, lane) ||
           (events->gap[lane] <= 0 && events->has_surfaces) ||
           (events->screens && events->watch->wanted[lane]);
}

/* Finds the first ending in a lane's step, and stores the section's crossings up to there. On entry
 * `ending` must have FATE_ACTIVE and no doubts. */
void events_locate(struct events *events, const struct pack *pack, size_t lane,
                   const struct step *step, struct ending *ending);
/* The first stop that a lane would be beyond, by more than round-off, if it were at x; or
 * NO_STOP. */
size_t events_stop_at(struct events *events, const struct pack *pack, size_t lane, larmor_vec3 x,
                      double t);
/* Overwrites a lane's state with that at its ending. */
void events_move_to_ending(struct events *events, struct pack *pack, size_t lane,
                           const struct ending *ending);

#endif
