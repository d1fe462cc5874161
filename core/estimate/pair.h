/* Some particles traced twice, as asked and more finely, and compared along the way. Since a
 * particle's bits depend on it alone, the first trace is the run's own orbit. */
#ifndef ESTIMATE_PAIR_H
#define ESTIMATE_PAIR_H

#include "engine/engine.h"

#define ORBIT_LIMIT 1e-2 /* of an orbit's size: an error above this is worth a warning */
#define BEND_LIMIT 0.1   /* the same, of its deviation from a straight line */
#define GAMMA_LIMIT 0.05 /* of its largest Lorentz factor, which near c the orbit hardly shows */

enum {
    COARSE,
    FINE,
    MOST_LOOKS = 128
};

/* The largest so far, for one particle. */
struct distances {
    double apart;
    double size;     /* from the start */
    double bend[2];  /* of each trace, from the line along which it set out */
    double gamma[2]; /* of each trace */
    double parted;   /* the time at which `apart` passed ORBIT_LIMIT; NaN before that */
};

struct trace {
    struct engine engine;
    struct observation *seen; /* [look][particle]; NaN once it has ended */
    size_t looks_taken;
};

/* Its parts point to each other, so it stays where it was created. */
struct pair {
    struct arena arena;
    struct scenario scenario; /* without its outputs */
    size_t count;
    struct trace trace[2];
    double look[MOST_LOOKS]; /* the times of the comparisons */
    size_t looks, compared;
    double target; /* the time that both are to reach */
    struct row *start;
    struct distances *distances;
};

/* One particle's error. */
struct orbit_error {
    bool measured;
    bool changed_fate;
    double length;
    double relative; /* to the orbit's size */
    double of_bend;  /* 0 unless the orbit has a bend that can be measured */
    double of_gamma;
};

/* The plan has the particles' ids, and its step or max_step. Free the pair in any case. */
bool pair_create(struct pair *pair, struct engine_plan plan, struct error *error);
void pair_free(struct pair *pair);

/* Takes one trace toward the target, until the clock passes the deadline. Two threads may each take
 * one. */
bool pair_work(struct pair *pair, int which, double target, double deadline, struct error *error);
/* Where a trace should go for the pair's target. */
double pair_target_of(const struct pair *pair, int which);
/* Compares what both have seen, and returns whether they have reached the target. */
bool pair_compare(struct pair *pair);

/* At the end. */
struct orbit_error pair_error_of(const struct pair *pair, size_t index);

#endif
