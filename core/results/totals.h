/* The summary of a whole sweep: the runs' counts are added, and the worst of their errors is
 * kept. */
#ifndef RESULTS_TOTALS_H
#define RESULTS_TOTALS_H

#include "results/pile.h"
#include "scenario/scenario.h"

struct totals {
    struct pile numbers;   /* one row */
    struct pile estimates; /* a row for each measure of the error */
};

struct totals totals_make(void);
/* Adds the summary of a run whose ids begin at `first_id`. */
bool totals_add(struct totals *totals, const larmor_summary *summary, uint64_t first_id,
                struct error *error);
/* Warns if the runs that a checkpoint holds as finished were not estimated as this scenario
 * asks. */
void totals_tell_unjudged(const struct totals *totals, const struct scenario *scenario,
                          const struct notifier *notifier);
/* Replaces the last run's values in `summary` by the totals. */
bool totals_show(struct totals *totals, larmor_summary *summary, struct arena *arena,
                 struct error *error);

#endif
