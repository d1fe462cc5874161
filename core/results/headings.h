/* The columns of a run's results. They are copied to an arena, to outlast each engine of a
 * sweep. */
#ifndef RESULTS_HEADINGS_H
#define RESULTS_HEADINGS_H

#include "quantity/catalog.h"
#include "results/beam.h"
#include "results/cutoffs.h"

enum {
    MOST_HEADINGS =
        LIMIT_SWEPT + 6 * LIMIT_OUTPUT_COLUMNS + 4 + BEAM_PLANES * BEAM_COLUMNS + CUTOFF_COLUMNS
};

struct headings {
    struct heading *heading;
    size_t count;
};

/* In the order in which statistics.c writes them. Refuses a name that would occur twice. */
bool headings_of_statistics(const struct catalog *catalog, struct headings *headings,
                            struct arena *arena, struct error *error);
/* The columns of a final file. */
bool headings_of_final(const struct catalog *catalog, struct headings *headings,
                       struct arena *arena, struct error *error);

#endif
