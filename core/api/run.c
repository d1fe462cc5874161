#include "api/handles.h"

#include "base/clock.h"
#include "check/check.h"
#include "engine/rows.h"
#include "output/recorder.h"

#include <stdlib.h>
#include <string.h>

#define CHECKPOINT_SECONDS 600 /* unless the scenario gives a number of steps */

struct engine_plan run_plan(const larmor_context *context, const struct scenario *scenario,
                            const struct model *model)
{
    return (struct engine_plan){
        .scenario = scenario,
        .model = model,
        .method = model->method,
        .notifier = &context->notifier,
        .every = scenario->output.file[OUTPUT_TRAJECTORY].path ? scenario->output.every : 0,
        .threads = context->threads,
        .cluster = context->cluster,
    };
}

static bool create(larmor_run *run, const struct scenario *scenario)
{
    larmor_context *context = run->context;
    const struct workshop workshop = context_workshop(context, scenario, &run->model);
    if (!cluster_agree(context->cluster, model_create(&workshop), &context->error))
        return false;
    const struct engine_plan plan = run_plan(context, scenario, &run->model);
    if (!engine_create(&run->engine, &plan, &context->error))
        return false;
    engine_summarise(&run->engine, &run->summary);
    return cluster_agree(context->cluster,
                         check_gradients(&run->engine, &context->notifier, &context->error),
                         &context->error);
}

larmor_result larmor_run_new(const larmor_scenario *scenario, larmor_run **run)
{
    struct error *error = &scenario->context->error;
    *run = calloc(1, sizeof **run);
    if (*run)
        (*run)->context = scenario->context;
    if (*run ? create(*run, &scenario->scenario) : error_memory(error))
        return LARMOR_OK;
    larmor_run_free(*run);
    *run = NULL;
    return error->result;
}

void larmor_run_free(larmor_run *run)
{
    if (run) {
        engine_free(&run->engine);
        model_free(&run->model);
    }
    free(run);
}

/* The next step at which a checkpoint is due. The last is one step before the end, so that a run
 * with a later end goes on from a whole step and from rows at their regular times. */
static uint64_t next_checkpoint(const struct engine *engine)
{
    const struct outputs *outputs = &engine->plan.scenario->output;
    const uint64_t last = engine->timeline.steps - 1;
    if (!outputs->checkpoint.path || engine->step >= last)
        return UINT64_MAX;
    return outputs->checkpoint_every
               ? earlier(next_multiple(engine->step, outputs->checkpoint_every), last)
               : last;
}

static larmor_result drive(larmor_run *run, struct recorder *recorder, larmor_progress *progress,
                           void *data)
{
    struct engine *engine = &run->engine;
    struct error *error = &run->context->error;
    const struct outputs *outputs = &engine->plan.scenario->output;
    const double began = clock_seconds();
    double saved = began;
    bool due = engine->timeline.steps == 1;
    for (engine_summarise(engine, &run->summary); !engine_finished(engine);) {
        const bool interrupted =
            cluster_any(engine->plan.cluster, progress && !progress(data, &run->summary));
        if (outputs->checkpoint.path &&
            cluster_any(engine->plan.cluster, due || interrupted ||
                                                  (!outputs->checkpoint_every &&
                                                   clock_seconds() > saved + CHECKPOINT_SECONDS))) {
            if (!recorder_checkpoint(recorder, error))
                return error->result;
            saved = clock_seconds();
        }
        if (interrupted)
            return LARMOR_INTERRUPTED;
        const uint64_t limit = next_checkpoint(engine);
        if (!engine_advance(engine, limit, error) || !recorder_take(recorder, error))
            return error->result;
        due = engine->step == limit;
        run->summary.seconds = clock_seconds() - began;
        engine_summarise(engine, &run->summary);
    }
    const bool all_ended_early = engine->step < engine->timeline.steps;
    if ((outputs->checkpoint.path && all_ended_early && !recorder_checkpoint(recorder, error)) ||
        !recorder_write_final(recorder, error))
        return error->result;
    run->summary.seconds = clock_seconds() - began;
    return run->summary.diverged ? LARMOR_DIVERGED : LARMOR_OK;
}

static larmor_result execute(larmor_run *run, bool resume, larmor_progress *progress, void *data)
{
    struct error *error = &run->context->error;
    if (run->executed) {
        error_set(error, LARMOR_BAD_INPUT, NOWHERE,
                  "this run has been executed already; make another with larmor_run_new");
        return error->result;
    }
    run->executed = true;
    struct recorder recorder;
    struct error closing;
    const larmor_result result = recorder_open(&recorder, &run->engine, resume, error)
                                     ? drive(run, &recorder, progress, data)
                                     : error->result;
    if (recorder_close(&recorder, &closing) || result == LARMOR_FAILED ||
        result == LARMOR_BAD_INPUT)
        return result;
    *error = closing;
    return error->result;
}

larmor_result larmor_run_execute(larmor_run *run, larmor_progress *progress, void *data)
{
    return execute(run, false, progress, data);
}

larmor_result larmor_run_resume(larmor_run *run, larmor_progress *progress, void *data)
{
    return execute(run, true, progress, data);
}

const larmor_summary *larmor_run_summary(const larmor_run *run)
{
    return &run->summary;
}

const larmor_particle *larmor_run_particle(larmor_run *run, uint64_t id)
{
    const struct particles *particles = &run->engine.particles;
    if (id < particles->first_id || id - particles->first_id >= particles->count)
        return NULL;
    const struct row row = rows_particle(&run->engine, (size_t)(id - particles->first_id));
    run->particle = (larmor_particle){.id = id,
                                      .t = row.t,
                                      .energy = row.energy,
                                      .modified_energy = row.modified_energy,
                                      .status = row.status};
    memcpy(run->particle.position, row.x, sizeof row.x);
    memcpy(run->particle.velocity, row.v, sizeof row.v);
    return &run->particle;
}
