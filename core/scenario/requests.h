/* The keys `statistics` and `histograms` of `output`. Their quantities stay as nodes, which
 * quantity/results.c binds once the plugins are loaded. */
#ifndef SCENARIO_REQUESTS_H
#define SCENARIO_REQUESTS_H

#include "base/bounds.h"
#include "scenario/stops.h"

#define NO_BEAM 3

struct statistics_request {
    const struct node *node; /* NULL if no statistics are wanted */
    const struct node *file, *by, *of, *sum, *cutoff;
    const bool *only; /* whether each outcome counts; NULL for all */
    size_t beam;      /* the axis along which the beam goes, or NO_BEAM */
};

struct axis_request {
    const struct node *name, *from, *to;
    size_t bins;
    bool logarithmic;
};

struct histogram_request {
    const struct node *node;
    const struct node *file, *sum;
    bool over_time; /* else over the ends */
    const bool *only;
    struct axis_request axis[LIMIT_AXES];
    size_t axes;
    size_t bins; /* of all the axes together */
};

bool statistics_request_read(const struct reader *reader, const struct node *node,
                             const struct stops *stops, struct statistics_request *request);
/* `values` is the number of runs in the sweep, or 1. */
bool histogram_request_read(const struct reader *reader, const struct node *node,
                            const struct stops *stops, size_t values,
                            struct histogram_request *request);

#endif
