/* Decides when a checkpoint is due, by steps or by wall time. */
#include "run/checkpoint_schedule.h"

#include "base/wall_time.h"

#define CHECKPOINT_SECONDS 600 /* unless the scenario gives a number of steps */

static const struct outputs *outputs_of(const struct schedule *schedule)
{
    return &schedule->engine->plan.scenario->output;
}

/* The step of the last checkpoint. It comes before any step is cut short by the end of the run, so
 * that a resume with a later end gives the same bits as an unbroken run. */
static uint64_t last_step(const struct engine *engine)
{
    const uint64_t before_end = plan_is_adaptive(&engine->plan) ? 2 : 1;
    return engine->timeline.steps - min_count(before_end, engine->timeline.steps);
}

/* Whether this run ends with a checkpoint. If checkpoints go by wall time, only the last run of a
 * sweep does, since each would hold all the results so far. */
static bool saves_at_end(const struct schedule *schedule)
{
    const struct scenario *scenario = schedule->engine->plan.scenario;
    return scenario->output.checkpoint.path &&
           (scenario->output.checkpoint_every ||
            scenario->combination + 1 == scenario->sweep.combinations);
}

static uint64_t find_next(const struct schedule *schedule)
{
    const struct engine *engine = schedule->engine;
    const struct outputs *outputs = outputs_of(schedule);
    if (!saves_at_end(schedule) || engine->step >= last_step(engine))
        return UINT64_MAX;
    return outputs->checkpoint_every
               ? min_count(next_multiple(engine->step, outputs->checkpoint_every),
                           last_step(engine))
               : last_step(engine);
}

struct schedule schedule_make(const struct engine *engine, double saved)
{
    struct schedule schedule = {engine, 0, saved};
    if (last_step(engine) || !saves_at_end(&schedule))
        schedule.next = find_next(&schedule);
    return schedule;
}

double schedule_limit(const struct schedule *schedule)
{
    const struct timeline *timeline = &schedule->engine->timeline;
    return timeline_time(timeline, min_count(schedule->next, timeline->steps));
}

bool schedule_is_due(const struct schedule *schedule, bool level, bool interrupted)
{
    const struct outputs *outputs = outputs_of(schedule);
    const bool overdue =
        !outputs->checkpoint_every && wall_seconds() > schedule->saved + CHECKPOINT_SECONDS;
    return outputs->checkpoint.path &&
           cluster_any(schedule->engine->plan.cluster,
                       (level && schedule->engine->step >= schedule->next) || interrupted ||
                           overdue);
}

void schedule_note_saved(struct schedule *schedule)
{
    schedule->next = find_next(schedule);
    schedule->saved = wall_seconds();
}

bool schedule_is_due_at_end(const struct schedule *schedule)
{
    return saves_at_end(schedule) && schedule->engine->step < schedule->engine->timeline.steps;
}
