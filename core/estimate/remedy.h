/* Finds a step, a tolerance or a method that would bring the errors within their limits, by tracing
 * the particles again. */
#ifndef ESTIMATE_REMEDY_H
#define ESTIMATE_REMEDY_H

#include "estimate/search.h"

enum certainty {
    REMEDY_TRIED,    /* it has been tried, and works */
    REMEDY_EXPECTED, /* it should work, by the method's order */
    REMEDY_UNKNOWN,  /* it is only the next setting that the search would have tried */
    REMEDY_UNCHANGED /* the error in the physical energy does not fall with the step */
};

struct remedy {
    enum certainty certainty;
    struct time_span time;
    const struct instance *method; /* NULL for the run's own */
};

/* Searches for a step or a tolerance, for particles that have this excess at the plan's own
 * setting. Failing that, it tries the reference method, unless `referred` already has the result of
 * that. `room` is workspace for their errors. */
struct remedy remedy_find(struct search *search, struct engine_plan plan, struct excess excess,
                          double longest_step, const struct remedy *referred, struct errors *room);

/* The remedy that the method's order predicts, with no tracing. */
struct remedy remedy_expected(const struct engine_plan *plan, struct excess excess);

#endif
