/* Runs, as <larmor/larmor.h> gives them. */
#include "api/handles.h"

#include "run/loop.h"

#include <stdlib.h>
#include <string.h>

bool run_create_course(larmor_context *context, const struct scenario *scenario, bool sampled,
                       struct course *course)
{
    const struct engine_plan plan = {
        .scenario = scenario,
        .notifier = &scenario->notifier,
        .time = scenario->time,
        .sampled = sampled || scenario->output.file[OUTPUT_TRAJECTORY].path,
        .summed = true,
        .estimated = scenario->estimate,
        .threads = context->threads,
        .cluster = context->cluster,
        .interrupted = &context->interrupted,
    };
    return course_create(course, context_builder(context, scenario, NULL), plan);
}

static bool create(larmor_run *run, const struct scenario *scenario)
{
    const struct headings *headings = &run->course.results.final_headings;
    if (!run_create_course(run->context, scenario, run->receiver.with_trajectory, &run->course) ||
        !course_check(&run->course))
        return false;
    (void)output_column_names(&run->course.engine.catalog.columns, LARMOR_OUTPUT_FINAL,
                              run->columns);
    /* the headings' names outlast each engine of a sweep */
    for (size_t k = 0; k < headings->count; k++)
        run->columns[k] = headings->heading[k].name;
    engine_summarise(&run->course.engine, &run->summary);
    return true;
}

larmor_result larmor_run_new(const larmor_scenario *scenario, larmor_run **run)
{
    struct error *error = &scenario->context->error;
    *run = NULL;
    if (!scenario->whole) {
        error_set(error, LARMOR_BAD_INPUT, NOWHERE,
                  "only the field of this scenario has been read; make it with "
                  "larmor_scenario_load or larmor_scenario_parse");
        return error->result;
    }
    *run = calloc(1, sizeof **run);
    if (*run) {
        (*run)->context = scenario->context;
        (*run)->receiver = scenario->receiver;
    }
    if (*run ? create(*run, &scenario->scenario) : error_memory(error))
        return LARMOR_OK;
    larmor_run_free(*run);
    *run = NULL;
    return error->result;
}

void larmor_run_free(larmor_run *run)
{
    if (run)
        course_free(&run->course);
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
    const larmor_result result = loop_run(
        &(struct loop){&run->course, &run->summary, progress, data, run->receiver}, resume, error);
    return model_is_sound(&run->course.model, error) ? result : error->result;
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
