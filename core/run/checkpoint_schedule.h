/* When a run writes its checkpoints. */
#ifndef RUN_CHECKPOINT_SCHEDULE_H
#define RUN_CHECKPOINT_SCHEDULE_H

#include "engine/engine.h"

struct schedule {
    const struct engine *engine;
    uint64_t next; /* the step of the timeline at which the next is due; UINT64_MAX for none */
    double saved;  /* the wall time of the last checkpoint, or of the start */
};

struct schedule schedule_make(const struct engine *engine, double saved);
/* The time by which the next segment must end. */
double schedule_limit(const struct schedule *schedule);
/* Whether to write a checkpoint before more work. One that is due at a given step waits until the
 * estimate is `level` with the engine. It is collective. */
bool schedule_is_due(const struct schedule *schedule, bool level, bool interrupted);
void schedule_note_saved(struct schedule *schedule);
/* Whether a finished run needs one more: it does if its particles have all ended early. */
bool schedule_is_due_at_end(const struct schedule *schedule);

#endif
