/* The final file, statistics, loads and histograms are written only at the end of a run. Until
 * then, an earlier run's file could be mistaken for this run's. So that file is renamed
 * NAME.superseded, and keeps that name if this run does not finish. */
#ifndef OUTPUT_SUPERSEDED_H
#define OUTPUT_SUPERSEDED_H

#include "output/file.h"
#include "stepping/plan.h"

/* A zeroed one has nothing to do. */
struct superseded {
    const struct engine_plan *plan;
    struct file *final;
    char *target, *aside;
    struct file earlier; /* open, and so locked, if this run has moved it */
    bool stuck;          /* the earlier file could not be moved */
    bool dropped;
};

/* Renames the earlier results in a claimed file. Call it once the run can no longer be refused. */
void superseded_set_aside(struct superseded *superseded, const struct engine_plan *plan,
                          struct file *final);
/* Call it just before the new results are written. If the earlier file has hard links or another
 * owner, it is moved back to be overwritten, so that those are kept. */
void superseded_reclaim(struct superseded *superseded);
/* Removes the earlier results. Call it once the new ones are complete. */
void superseded_drop(struct superseded *superseded);
/* Unless the earlier results were removed, warns the user and says where they are. */
void superseded_close(struct superseded *superseded);

#endif
