/* The table of what the estimate measures, each with its scale and its limit. */
#ifndef ESTIMATE_MEASURES_H
#define ESTIMATE_MEASURES_H

#include "estimate/arrivals.h"
#include "estimate/pair.h"

#define LOST_PHASE 1 /* radians; a larger error in the gyrophase could be of any size */

enum {
    MEASURE_POSITION,
    MEASURE_DEFLECTION,
    MEASURE_KINETIC,
    MEASURE_ACROSS,
    MEASURE_DRIFT,
    MEASURE_ARRIVAL_TIME,
    MEASURE_ARRIVAL_PLACE,
    MEASURE_ARRIVAL_ENERGY,
    MEASURE_GYROPHASE,
    MEASURE_DIRECTION,
    /* This entry serves each quantity that the scenario lists under `estimate`. */
    MEASURE_REQUESTED,
    MOST_MEASURES = MEASURE_REQUESTED + LIMIT_ESTIMATED
};

/* The error is NaN where the measure does not apply. */
struct amount {
    double error, scale, limit;
};

struct yardstick {
    const char *name;    /* in the API and the JSON */
    const char *words;   /* in the printed summary */
    const char *subject; /* in a warning, before "of particle 0" */
    const char *against; /* its scale, in words */
    const char *unit;    /* NULL for the unit of t */
    double limit;        /* as a share of the scale */
    bool saturates; /* the error cannot grow much beyond the scale, however wrong the orbit is */
    /* Gives the gap between the traces as the error, and the scale. The limit is 0 for the
     * default. */
    struct amount (*find)(const struct paired *paired, struct arrival arrival, size_t requested);
};

extern const struct yardstick measures[MEASURE_REQUESTED + 1];

static inline const struct yardstick *measure_at(size_t k)
{
    return &measures[k < MEASURE_REQUESTED ? k : MEASURE_REQUESTED];
}

const struct yardstick *measure_of(const larmor_estimate *estimate);
/* Its scale in words, or NULL if it has none. */
const char *measure_scale_of(const larmor_estimate *estimate);

/* The errors of one particle. */
struct errors {
    uint64_t id;
    bool measured; /* the particle did not end at its start */
    bool changed_fate;
    /* Finer steps find far more change in its energy, so its error may be of any size. */
    bool unsettled;
    const char *stop; /* the name of the stop at which it has ended, "outside", or NULL */
    double length;    /* the error in position, including that of the gyrophase */
    double speed;     /* its largest speed */
    struct amount of[MOST_MEASURES];
    /* The step detunes the gyration so far that neither trace would show a resonance. */
    bool detuned;
    /* For a ray that stays near the line of its start: its sideways motion, with the error. */
    double sideways, sideways_error;
};

/* Finds the errors of each particle of a finished pair. `retraced` says that the pair has another
 * step or tolerance than the run. */
void measures_find(const struct pair *pair, const struct arrivals *arrivals, bool retraced,
                   struct errors *errors);
/* The one measure that is of all the particles together: the error of rays' sideways motion, from
 * which a focal length or a deflection is read. */
struct amount measures_sideways(const struct errors *errors, size_t count);
/* Measure k of one particle, as the summary and the warnings give it. */
larmor_estimate measures_describe(const struct catalog *catalog, const struct errors *errors,
                                  size_t k);

/* The error in units of its limit. */
static inline double amount_excess(struct amount amount)
{
    return amount.error > 0 ? amount.error / amount.limit : 0;
}

#endif
