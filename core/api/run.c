#include "api/handles.h"

#include "check/check.h"
#include "output/ranks.h"
#include "run/advice.h"
#include "run/loop.h"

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
        .time = scenario->time,
        .sampled = scenario->output.file[OUTPUT_TRAJECTORY].path,
        .estimated = scenario->estimate,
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
    if (!ranks_accept(&plan, &context->error) ||
        !engine_create(&run->engine, &plan, &context->error))
        return false;
    advise_on_tolerance(&workshop);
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

static larmor_result execute(larmor_run *run, bool resume, larmor_progress *progress, void *data)
{
    struct error *error = &run->context->error;
    if (run->executed) {
        error_set(error, LARMOR_BAD_INPUT, NOWHERE,
                  "this run has been executed already; make another with larmor_run_new");
        return error->result;
    }
    run->executed = true;
    const struct workshop workshop =
        context_workshop(run->context, run->engine.plan.scenario, &run->model);
    return loop_run(&(struct loop){&run->engine, &workshop, &run->summary, progress, data}, resume,
                    error);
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
    const struct row row = engine_row(&run->engine, (size_t)(id - particles->first_id));
    run->particle = (larmor_particle){.id = id,
                                      .t = row.t,
                                      .energy = row.energy,
                                      .modified_energy = row.modified_energy,
                                      .status = row.status};
    memcpy(run->particle.position, row.x, sizeof row.x);
    memcpy(run->particle.velocity, row.v, sizeof row.v);
    return &run->particle;
}
