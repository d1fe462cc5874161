/* Finds what would mend orbits that are off, by tracing them again. */
#ifndef ESTIMATE_REMEDY_H
#define ESTIMATE_REMEDY_H

#include "estimate/subset.h"
#include "estimate/time_slice.h"

enum {
    MOST_JUDGED = MOST_CHOSEN + SUSPECTS
};

/* How far some particles are off, each in units of its limit, so that 1 is just too much. */
struct excess {
    double orbit, bend, gamma, energy;
    size_t changed_fates;
};

/* When to give up. */
struct time_limit {
    double deadline;
    bool (*goes_on)(void *data);
    void *data;
    bool until_parted; /* there is no need to go on once every particle's two orbits have */
};

enum certainty {
    REMEDY_TRIED,    /* the remedy has been seen to do */
    REMEDY_EXPECTED, /* by the method's order */
    REMEDY_UNKNOWN,  /* it is the last that was found not to do */
    REMEDY_UNCHANGED /* the error in energy does not fall with the step */
};

struct remedy {
    enum certainty certainty;
    struct time_span time;
};

void excess_add(struct excess *excess, struct orbit_error error);
double excess_worst(struct excess excess);
bool excess_is_beyond_order(struct excess excess);

/* Down to two digits, as it will be printed. */
double remedy_rounded(double value);
/* Creates a pair and takes it to its end, unless its time runs out. Free it in any case. */
bool remedy_trace(struct pair *pair, const struct engine_plan *plan,
                  const struct time_limit *limit);
/* Finds a step or a tolerance for the plan's particles, which have this excess at its own. */
struct remedy remedy_find(struct engine_plan plan, struct excess excess, double longest_step,
                          const struct time_limit *limit);

#endif
