#include "api/handles.h"

#include "base/clock.h"
#include "check/check.h"
#include "engine/rows.h"
#include "output/recorder.h"

#include <stdlib.h>
#include <string.h>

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
    };
}

static bool create(larmor_run *run, const struct scenario *scenario)
{
    larmor_context *context = run->context;
    const struct workshop workshop = context_workshop(context, scenario, &run->model);
    if (!model_create(&workshop))
        return false;
    const struct engine_plan plan = run_plan(context, scenario, &run->model);
    if (!engine_create(&run->engine, &plan, &context->error))
        return false;
    engine_summarise(&run->engine, &run->summary);
    return check_gradients(&run->engine, &context->notifier, &context->error);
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

static larmor_result drive(larmor_run *run, struct recorder *recorder, larmor_progress *progress,
                           void *data)
{
    struct engine *engine = &run->engine;
    struct error *error = &run->context->error;
    const double began = clock_seconds();
    if (!recorder_claim(recorder, engine, error) || !recorder_begin(recorder, error) ||
        !recorder_take(recorder, error))
        return error->result;
    while (!engine_finished(engine)) {
        if (progress && !progress(data, &run->summary))
            return LARMOR_INTERRUPTED;
        if (!engine_advance(engine, UINT64_MAX, error) || !recorder_take(recorder, error))
            return error->result;
        run->summary.seconds = clock_seconds() - began;
        engine_summarise(engine, &run->summary);
    }
    if (!recorder_write_final(recorder, error))
        return error->result;
    run->summary.seconds = clock_seconds() - began;
    return run->summary.diverged ? LARMOR_DIVERGED : LARMOR_OK;
}

larmor_result larmor_run_execute(larmor_run *run, larmor_progress *progress, void *data)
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
    const larmor_result result = drive(run, &recorder, progress, data);
    if (recorder_close(&recorder, &closing) || result == LARMOR_FAILED ||
        result == LARMOR_BAD_INPUT)
        return result;
    *error = closing;
    return error->result;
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
