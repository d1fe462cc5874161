/* The one place where a step becomes part of an orbit, for both drivers.
 *
 * Until then a step is a trial, which has changed nothing but its pack. A driver may take it again,
 * reject it, or put it off to the next segment. So whatever must happen exactly once for each step
 * belongs in commit_steps. There are two exceptions. Kicks come after it, but change only the pack,
 * so they are taken back with any later trial. Output rows are made by the segment that holds their
 * time. */
#ifndef ENGINE_COMMIT_H
#define ENGINE_COMMIT_H

#include "engine/workers.h"

enum prospect {
    PROSPECT_GOES_ON,
    PROSPECT_ENDS,
    PROSPECT_PUT_OFF /* the step passes the segment's end, and its lane has been restored */
};

/* For a lane whose step has been accepted: finds the events in the step, and requests its samples
 * if `sampled`. A driver may skip this if no samples are due and events_possible is false. */
enum prospect commit_examine(struct worker *worker, struct pack *pack, size_t lane,
                             const struct step *step, bool sampled);
/* Makes a lane end at the next commit_steps, with the time t and the state that it has in the
 * pack. */
void commit_plan_end(struct worker *worker, size_t lane, double t, enum fate fate);

/* The rarely needed part of commit_steps. */
bool commit_events(struct worker *worker, struct pack *pack, const struct step *step,
                   const double *taken);

/* Whether every step must be committed singly, since it adds to a history or a histogram. */
static inline bool commit_is_stepwise(const struct worker *worker)
{
    return worker->events.screens || worker->dwell;
}

/* Makes final the steps that a pack has taken since it was saved. `step` is the fixed step that all
 * lanes share. It is NULL for lanes with own clocks, and may be NULL unless commit_is_stepwise.
 * `taken` is NULL, or 0 in each lane whose step was dropped. A lane that ends is stored, and then
 * restored so that it holds finite numbers. Returns whether any lane has ended. */
static inline bool commit_steps(struct worker *worker, struct pack *pack, const struct step *step,
                                const double *taken, uint64_t evaluations)
{
    worker->findings.evaluations += evaluations;
    return (worker->pending_count || commit_is_stepwise(worker)) &&
           commit_events(worker, pack, step, taken);
}

#endif
