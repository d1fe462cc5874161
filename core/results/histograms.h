/* A histogram in the form of the library's API. A sweep's numbers are its first axes. */
#ifndef RESULTS_HISTOGRAMS_H
#define RESULTS_HISTOGRAMS_H

#include "engine/engine.h"
#include "results/pile.h"

struct histogram {
    larmor_histogram shown;
    struct pile values, errors; /* of width 1 */
    struct pile outside;        /* for each of the sweep's runs, the value outside each axis */
    double outside_sums[LIMIT_SWEPT + LIMIT_AXES];
};

/* `histogram` must be zeroed. It has no values yet. */
bool histogram_create(struct histogram *histogram, const struct catalog *catalog, size_t which,
                      struct arena *arena, struct error *error);
/* Adds a finished engine's values to each of the scenario's histograms, on rank 0, and warns of
 * empty or undefined bins. It is collective. */
bool histograms_take(struct histogram *histograms, struct engine *engine, struct error *error);
/* The histogram so far. During a sweep it has only the values of the finished runs. */
const larmor_histogram *histogram_show(struct histogram *histogram);

#endif
