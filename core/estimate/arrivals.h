/* The spread, in time and position, of the particles that end at each stop. An error in a
 * particle's arrival is judged against that spread. */
#ifndef ESTIMATE_ARRIVALS_H
#define ESTIMATE_ARRIVALS_H

#include "engine/engine.h"
#include "estimate/moments.h"

enum {
    FIRST_ARRIVALS = 3
};

/* The particles that end at one stop, or those of one species there, as in a peak of a mass
 * spectrum. */
struct crowd {
    size_t name;
    struct species species;
    struct moments all;
    struct moments judged; /* of those among them that are traced twice */
    double axes[3][ARRIVAL_ENTRIES];
    uint64_t first[FIRST_ARRIVALS]; /* the lowest ids */
};

struct arrivals {
    const struct scenario *scenario;
    /* One for each name of a stop, and then one for each species at each stop. */
    struct crowd *crowd;
    size_t count; /* 0 if fewer than two particles have stopped */
    size_t room;
};

/* Sums the arrivals of a finished engine. It is collective, and rank 0 gets the result. */
bool arrivals_count(struct arrivals *arrivals, const struct engine *engine, struct arena *arena,
                    struct error *error);
/* Notes the final row of a particle that is traced twice. */
void arrivals_add_judged(const struct arrivals *arrivals, const struct row *row);

/* How far a particle's two traces arrive apart in some direction, and the crowd's spread in it. */
struct offset {
    double gap, spread;
};

struct arrival {
    const struct arrivals *arrivals;
    const struct row *row;
    /* NULL when the run itself is judged. Otherwise it has traced the judged particles at another
     * setting, and each crowd's spread is assumed to change by the same factor as theirs. */
    const struct engine *retraced;
};

/* Each finds the direction in which the gap is the largest share of the spread, among spreads above
 * `least`. The returned gap is NaN if there is no such direction. */
struct offset arrivals_in_time(struct arrival arrival, double gap, double least);
struct offset arrivals_in_place(struct arrival arrival, larmor_vec3 gap, double least);

#endif
