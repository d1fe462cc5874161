/* Some particles traced twice, as in the run and more finely, and compared at certain times, called
 * *looks*. Since a particle's bits depend on that particle alone, the first trace is the run's own
 * orbit. */
#ifndef ESTIMATE_PAIR_H
#define ESTIMATE_PAIR_H

#include "engine/engine.h"
#include "estimate/gaps.h"

enum {
    MOST_LOOKS = 128
};

struct trace {
    struct engine engine;
    struct row *seen;                 /* [look][particle] */
    uint64_t evaluations[MOST_LOOKS]; /* up to each look */
    size_t looks_taken;
};

/* Its members point to each other, so it must not be moved or copied. */
struct pair {
    struct arena arena;
    struct scenario scenario; /* the run's, without its outputs */
    size_t count;
    struct trace trace[2];
    bool is_referred; /* the second trace is by another method or field, and is taken as exact */
    double gain;      /* the first trace's error, over its distance from the second */
    double look[MOST_LOOKS]; /* the times of the comparisons */
    size_t looks, compared;
    double target; /* the time that both traces are to reach */
    struct evaluation *evaluation;
    struct observation *start;
    struct gaps *gaps;
};

/* The outcome of one particle's two traces. */
struct paired {
    const struct engine_plan *plan; /* of the first trace */
    const struct catalog *catalog;
    struct gaps gaps;
    struct row end; /* the last row of the first trace */
    const struct observation *start;
    double remoteness; /* the start's distance from the origin, which sets the round-off */
    double gain;
    bool is_referred, changed_fate;
    /* If both traces ended at the same stop or left the domain: the gaps in the time and the
     * position of that ending, and each trace's kinetic energy there. Otherwise NaN. */
    double late;
    larmor_vec3 astray;
    double kinetic[2];
    bool is_altered; /* the second trace has another form of the field */
};

/* The plan must have the particles' ids, and its step or max_step. The second trace has the same
 * plan with finer steps, or the model, method and time of `reference` if that is not NULL. Call
 * pair_free even if this fails. */
bool pair_create(struct pair *pair, struct engine_plan plan, const struct engine_plan *reference,
                 struct error *error);
void pair_free(struct pair *pair);

/* Advances one trace toward `target`, and pauses once the wall time is past `deadline`. Each call
 * makes some progress. Two threads may each advance one trace. */
bool pair_work(struct pair *pair, int which, double target, double deadline, struct error *error);
/* The time to which one trace must go for the pair to reach its target. */
double pair_target_of(const struct pair *pair, int which);
/* Compares the traces at the next look. Returns false if either has yet to reach it. */
bool pair_compare_next(struct pair *pair);
bool pair_has_reached(const struct pair *pair);

/* The work of so many evaluations, which are counted over all the pair's particles. A unit of work
 * takes a few nanoseconds. */
double pair_work_of(const struct pair *pair, uint64_t evaluations);
/* The work of both traces so far. */
double pair_spent(const struct pair *pair);

/* For a finished pair. `paired` points into the pair. */
void pair_conclude(const struct pair *pair, size_t index, struct paired *paired);

#endif
