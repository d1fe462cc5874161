/* Makes the model and the engine of each run, and checks them. */
#include "run/course.h"

#include "check/check.h"
#include "loader/build.h"
#include "output/rank_agreement.h"
#include "run/advice.h"

static bool is_swept(const struct course *course)
{
    return course->whole->sweep.count;
}

static void name_values(const struct course *course, size_t combination)
{
    struct error *error = course->builder.error;
    struct arena arena = {0};
    struct error ignored;
    struct draft draft;
    if (!is_swept(course) || error->result == LARMOR_INTERRUPTED || !draft_open(&draft, &ignored))
        return;
    sweep_print(draft.stream, &course->whole->sweep, combination);
    const char *values = draft_close(&draft, &arena, &ignored);
    error_append(error, " (with %s)", values ? values : "a sweep");
    arena_free(&arena);
}

static bool make_model(struct course *course, size_t combination, bool quietly)
{
    if (!is_swept(course))
        return model_create(&course->builder);
    if (course->varied.root)
        model_renew(&course->model);
    scenario_free(&course->varied);
    course->results.repeats.combination = combination;
    const bool varied =
        scenario_vary(&course->varied, course->whole, combination, course->builder.error);
    course->varied.notifier =
        quietly ? (struct notifier){0} : repeats_notifier(&course->results.repeats);
    return varied && model_create(&course->builder);
}

static bool is_extreme(const struct swept *swept, size_t index)
{
    bool least = true;
    bool most = true;
    for (size_t i = 0; i < swept->count && (least || most); i++) {
        least &= swept->values[index] <= swept->values[i];
        most &= swept->values[index] >= swept->values[i];
    }
    return least || most;
}

/* Creates a model for each swept value, with the other paths at their first values, so that a value
 * which a plugin refuses is found at once and not after hours. If creating a model is slow, only
 * the least and the greatest value are tried. The first run's model is left in place. */
static bool try_values(struct course *course)
{
    const struct sweep *sweep = &course->whole->sweep;
    const bool laborious = course->model.labours;
    bool any = false;
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++) {
        for (size_t i = 1; i < one->count; i++) {
            if (laborious && !is_extreme(one, i))
                continue;
            any = true;
            if (!error_unless_interrupted(course->builder.interrupted, course->builder.error) ||
                !make_model(course, i * one->stride, true))
                return false;
        }
    }
    return !any || make_model(course, 0, false);
}

bool course_check(const struct course *course)
{
    const struct engine *engine = &course->engine;
    const struct engine_plan *plan = &engine->plan;
    struct error *error = course->builder.error;
    advise_on_tolerance(&course->builder);
    return cluster_agree(plan->cluster,
                         check_fields_quickly(engine, plan->notifier, error) &&
                             check_method_quickly(engine, plan->notifier, error) &&
                             check_kick_phases(engine, plan->notifier, error) &&
                             check_induction(engine, plan->notifier, error) &&
                             model_is_sound(&course->model, error),
                         error);
}

static bool make_run(struct course *course, size_t combination, struct engine_plan plan, bool first)
{
    struct error *error = course->builder.error;
    const bool made = make_model(course, combination, false) && (!first || try_values(course));
    if (!made)
        name_values(course, course->results.repeats.combination);
    if (!cluster_agree(plan.cluster, made, error))
        return false;
    plan.method = course->model.method;
    if ((!first || ranks_must_agree(&plan, error)) && engine_create(&course->engine, &plan, error))
        return true;
    name_values(course, combination);
    return false;
}

bool course_create(struct course *course, struct model_builder builder, struct engine_plan plan)
{
    course->whole = builder.scenario;
    course->results.repeats = repeats_make(course->whole);
    plan.model = builder.model = &course->model;
    if (is_swept(course)) {
        plan.scenario = builder.scenario = &course->varied;
        plan.notifier = builder.notifier = &course->varied.notifier;
    }
    course->builder = builder;
    return make_run(course, 0, plan, true) &&
           cluster_agree(plan.cluster,
                         results_create(&course->results, &course->engine, builder.error),
                         builder.error);
}

bool course_go_on(struct course *course)
{
    engine_free(&course->engine);
    course->engine = (struct engine){.plan = course->engine.plan};
    return make_run(course, (size_t)course->results.finished, course->engine.plan, false) &&
           course_check(course);
}

void course_free(struct course *course)
{
    engine_free(&course->engine);
    model_free(&course->model);
    results_free(&course->results);
    scenario_free(&course->varied);
}
