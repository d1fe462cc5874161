/* Advances the engine and the estimate, with outputs and checkpoints between segments. */
#include "run/loop.h"

#include "base/wall_time.h"
#include "engine/bounce_report.h"
#include "engine/kick_report.h"
#include "engine/stretch_report.h"
#include "estimate/flights.h"
#include "estimate/verdict.h"
#include "output/recorder.h"
#include "run/advice.h"
#include "run/checkpoint_schedule.h"

#include <inttypes.h>

#define LONG_RUN (20 * SECOND_OF_WORK)

struct running {
    const struct loop *loop;
    struct recorder recorder;
    struct estimate *estimate; /* of the present engine */
    struct schedule schedule;
    double began;
    bool advised;
};

static bool goes_on(void *data)
{
    const struct running *running = data;
    const struct loop *loop = running->loop;
    loop->summary->seconds = wall_seconds() - running->began;
    return (!loop->progress || loop->progress(loop->data, loop->summary)) &&
           !*loop->course->builder.interrupted;
}

static bool save(struct running *running, struct error *error)
{
    const struct estimate *estimate = running->estimate;
    const bool saved = recorder_checkpoint(&running->recorder, estimate->kept, error);
    schedule_note_saved(&running->schedule);
    return saved;
}

/* Works briefly on one segment, with the engine and the estimate side by side. `level` says that
 * both have completed the latest segment, so that a new one may be opened. */
static bool work(struct running *running, bool *level, struct error *error)
{
    struct engine *engine = &running->loop->course->engine;
    struct estimate *estimate = running->estimate;
    struct error own;
    if (*level)
        estimate_aim(estimate, engine_open(engine, schedule_limit(&running->schedule)));
    estimate_start(estimate);
    const bool ok = !engine->open || (engine_advance(engine, engine->segment.until, error) &&
                                      recorder_take(&running->recorder, error));
    const bool estimated = estimate_finish(estimate, &own);
    if (ok && !estimated)
        *error = own;
    if (!cluster_agree(engine->plan.cluster, ok && estimated, error))
        return false;
    *level = !cluster_any(engine->plan.cluster, engine->open || estimate->behind);
    if (*level)
        estimate_keep(estimate);
    engine_summarise(engine, running->loop->summary);
    const struct model *model = engine->plan.model;
    const double whole = (double)engine->monitor.findings.evaluations *
                         fields_cost(model->fields, model->field_count).work *
                         (double)running->loop->course->whole->sweep.combinations;
    if (whole > LONG_RUN && !running->advised)
        advise_on_speed(model, engine->plan.notifier);
    running->advised |= whole > LONG_RUN;
    return true;
}

/* Gives the reports, and completes and judges the estimate. If the results are already `written`,
 * an interruption loses only the estimate. */
static bool conclude(struct running *running, bool written, struct error *error)
{
    const struct engine *engine = &running->loop->course->engine;
    struct estimate *estimate = running->estimate;
    kick_report_tell(engine);
    stretch_report_end(engine);
    bounce_report_tell(engine);
    if (!estimate_count_arrivals(estimate, engine, error) ||
        (estimate->afterward &&
         !flights_find_worst(estimate, &running->loop->course->builder, goes_on, running, error)))
        return false;
    for (estimate_aim(estimate, engine->timeline.end);
         estimate->behind && !estimate->afterward && goes_on(running);) {
        estimate_start(estimate);
        if (!estimate_finish(estimate, error))
            return false;
    }
    if (estimate->behind && !written)
        return error_interrupted(error);
    if (estimate->behind) {
        notify_warning(
            engine->plan.notifier, WARNING_ESTIMATE_INTERRUPTED, NOWHERE,
            "the run is complete, but was interrupted before its error had been estimated");
        return true;
    }
    if (!verdict_give(estimate, &running->loop->course->builder, goes_on, running,
                      running->loop->summary))
        return false;
    monitor_conclude(&engine->monitor, &engine->plan);
    return true;
}

/* Returns false on an error or an interruption. */
static bool go_to_end(struct running *running, struct error *error)
{
    struct engine *engine = &running->loop->course->engine;
    const struct cluster *cluster = engine->plan.cluster;
    bool level = !cluster_any(cluster, running->estimate->behind);
    running->schedule = schedule_make(engine, running->schedule.saved);
    for (engine_summarise(engine, running->loop->summary); !engine_finished(engine);) {
        const bool interrupted = cluster_any(cluster, !goes_on(running));
        if (schedule_is_due(&running->schedule, level, interrupted) && !save(running, error))
            return false;
        if (interrupted)
            return error_interrupted(error);
        if (!work(running, &level, error))
            return false;
    }
    return (!schedule_is_due_at_end(&running->schedule) || save(running, error)) &&
           recorder_flush(&running->recorder, error);
}

static bool take_results(struct course *course, struct error *error)
{
    return results_take(&course->results, &course->engine, error) &&
           model_is_sound(&course->model, error);
}

/* The last run's files are written before its estimate is completed, since that may take long. An
 * earlier run of a sweep counts as finished only once its estimate is. */
static bool finish(struct running *running, struct error *error)
{
    struct course *course = running->loop->course;
    const struct cluster *cluster = course->engine.plan.cluster;
    if (course->results.finished + 1 == course->whole->sweep.combinations)
        return take_results(course, error) && recorder_write_results(&running->recorder, error) &&
               cluster_agree(cluster, conclude(running, true, error), error);
    if (cluster_agree(cluster, conclude(running, false, error), error))
        return take_results(course, error);
    if (error->result == LARMOR_INTERRUPTED && course->whole->output.checkpoint.path)
        (void)save(running, error);
    return false;
}

static bool run_one(struct running *running, struct error *error)
{
    struct course *course = running->loop->course;
    struct engine *engine = &course->engine;
    const struct cluster *cluster = engine->plan.cluster;
    struct estimate estimate = {0};
    running->estimate = &estimate;
    stretch_report_start(engine);
    const bool ok =
        cluster_agree(cluster,
                      estimate_create(running->estimate, engine,
                                      running->recorder.checkpoint.estimate, error),
                      error) &&
        go_to_end(running, error) && finish(running, error) &&
        cluster_agree(cluster,
                      results_take_summary(&course->results, engine, running->loop->summary, error),
                      error);
    estimate_free(running->estimate);
    running->estimate = NULL;
    return ok;
}

/* Prepares the next run of a sweep. If that cannot start, writes the results of the earlier
 * runs. */
static bool go_on(struct running *running, struct error *error)
{
    struct course *course = running->loop->course;
    struct error ignored;
    *running->loop->summary =
        (larmor_summary){/* The old texts are freed with the model. */
                         "", "", "", "", .seconds = running->loop->summary->seconds};
    if (course_go_on(course))
        return recorder_go_on(&running->recorder, error);
    if (error->result != LARMOR_BAD_INPUT)
        return false;
    error->result = LARMOR_FAILED;
    if (cluster_agree(course->engine.plan.cluster,
                      results_fill_up(&course->results, course->whole, &ignored), &ignored) &&
        recorder_write_results(&running->recorder, &ignored))
        error_append(error, ". The outputs have the sweep's first %" PRIu64 " runs",
                     course->results.finished);
    return false;
}

static bool run_all(struct running *running, bool resume, struct error *error)
{
    const struct loop *loop = running->loop;
    struct course *course = loop->course;
    struct results *results = &course->results;
    if (!recorder_open(&running->recorder, &course->engine, results, loop->receiver, resume,
                       error) ||
        (results->finished && !course_go_on(course)) || !recorder_begin(&running->recorder, error))
        return false;
    if (results->finished)
        totals_tell_unjudged(&results->totals, course->whole, course->engine.plan.notifier);
    running->schedule.saved = running->began = wall_seconds();
    bool ok = run_one(running, error);
    while (ok && results->finished < course->whole->sweep.combinations)
        ok = go_on(running, error) && run_one(running, error);
    repeats_conclude(&results->repeats);
    loop->summary->seconds = wall_seconds() - running->began;
    return ok &&
           cluster_agree(course->engine.plan.cluster,
                         results_summarise(results, course->whole, loop->summary, error), error);
}

larmor_result loop_run(const struct loop *loop, bool resume, struct error *error)
{
    struct running running; /* the recorder is large, and clears itself */
    running.loop = loop;
    running.advised = false;
    struct error closing;
    const larmor_result result = !run_all(&running, resume, error) ? error->result
                                 : loop->summary->diverged         ? LARMOR_DIVERGED
                                                                   : LARMOR_OK;
    if (recorder_close(&running.recorder, &closing) || result == LARMOR_FAILED ||
        result == LARMOR_BAD_INPUT)
        return result;
    *error = closing;
    return error->result;
}
