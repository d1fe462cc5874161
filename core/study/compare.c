#include "study/compare.h"

#include "check/check.h"
#include "study/trial.h"

#include <float.h>
#include <math.h>

enum {
    DEFAULT_STEPS = 4,
    MOST_REPEATS = 20
};

#define FLOOR_MARGIN 4 /* an error within this factor of the reference's own says little */
#define TIMING_SECONDS 0.02

struct study {
    larmor_context *context;
    const struct scenario *base;
    const struct node *methods;
    compare_sink *sink;
    void *data;
    struct reference reference;
};

/* One method in one variant. */
struct entry {
    struct arena arena;
    struct scenario scenario;
    struct model model;
    struct workshop workshop;
    struct engine_plan plan;
    const char *label;
    const double *steps;
    size_t step_count;
    double halvings[DEFAULT_STEPS];
};

static void entry_close(struct entry *entry)
{
    model_free(&entry->model);
    scenario_free(&entry->scenario);
    arena_free(&entry->arena);
}

static const struct node *edit_tree(const struct study *study, size_t variant,
                                    const struct node *method, struct arena *arena)
{
    struct error *error = &study->context->error;
    const struct comparison *compare = &study->base->compare;
    const struct node *root = node_set(study->base->root, "method", method, arena, error);
    for (size_t key = 0; root && compare->vary && key < compare->vary->count; key++)
        root = node_set(root, node_key(compare->vary, key)->text,
                        comparison_value(compare, variant, key), arena, error);
    return root;
}

/* Close the entry in any case. */
static bool entry_open(struct entry *entry, const struct study *study, size_t variant,
                       size_t method, bool with_notices)
{
    *entry = (struct entry){0};
    struct error *error = &study->context->error;
    const struct comparison *compare = &study->base->compare;
    const struct node *spec = items_at(study->methods, method);
    const struct node *root = edit_tree(study, variant, spec, &entry->arena);
    const unsigned parts = SCENARIO_METHOD | SCENARIO_MOTION | (compare->steps ? 0 : SCENARIO_STEP);
    entry->workshop = context_workshop(study->context, &entry->scenario, &entry->model);
    if (!with_notices)
        entry->workshop.notifier = NULL;
    entry->label = node_to_string(spec, &entry->arena, error);
    if (!root || !entry->label ||
        !scenario_derive(&entry->scenario, study->base, root, parts, error) ||
        !model_create(&entry->workshop))
        return false;
    entry->plan = (struct engine_plan){&entry->scenario, &entry->model, entry->model.method,
                                       .threads = study->context->threads};
    entry->steps = compare->steps ? compare->steps : entry->halvings;
    entry->step_count = compare->steps ? compare->step_count : DEFAULT_STEPS;

    /* Starting the particles finds what else could be refused, and gives the scenario's step. */
    struct engine engine;
    struct engine_plan plan = entry->plan;
    plan.step = entry->steps[0];
    bool ok = engine_create(&engine, &plan, error) &&
              (method || check_gradients(&engine, entry->workshop.notifier, error));
    for (int k = 0; k < DEFAULT_STEPS; k++)
        entry->halvings[k] = ldexp(fabs(engine.timeline.h), -k);
    for (size_t k = 0; ok && k < entry->step_count; k++)
        ok = timeline_make(&engine.timeline, &entry->scenario.time, entry->steps[k], error);
    engine_free(&engine);
    return ok;
}

static const struct instance *reference_method(const struct entry *entry)
{
    const struct node *chosen = entry->scenario.compare.reference;
    return chosen ? model_add_method(&entry->workshop, chosen)
                  : model_add_reference(&entry->workshop);
}

static bool solve_reference(struct study *study, const struct entry *entry)
{
    struct engine_plan plan = entry->plan;
    plan.method = reference_method(entry);
    double finest = entry->steps[0];
    for (size_t k = 0; k < entry->step_count; k++) {
        plan.step = fmax(plan.step, entry->steps[k]);
        finest = fmin(finest, entry->steps[k]);
    }
    if (!plan.method || !reference_solve(&study->reference, plan, finest, &study->context->error))
        return false;
    const struct reference *reference = &study->reference;
    const struct notifier *notifier = &study->context->notifier;
    const uint64_t *ended = reference->end.ended;
    const uint64_t untrue = ended[FATE_OUTSIDE] + ended[FATE_NOT_FINITE] + ended[FATE_FAULT];
    if (untrue == entry->scenario.particles.particles)
        return error_input(&study->context->error, entry->scenario.time.place,
                           "every particle diverges or leaves the field in the reference, so no "
                           "error can be measured; compare over a shorter time");
    notify(notifier, LARMOR_NOTE, NOWHERE, "reference: %s at step %.3g, good to about %.0e",
           plan.method->resolved, reference->step, reference->error);
    if (reference->error > 1e-3)
        notify(notifier, LARMOR_WARNING, NOWHERE,
               "the reference has not converged, as happens on a chaotic or unresolved orbit; "
               "compare over a shorter time, or at smaller steps");
    if (untrue)
        notify(notifier, LARMOR_WARNING, NOWHERE,
               "%.0f particles diverge or leave the field in the reference, and do not count in "
               "the errors; compare over a shorter time",
               (double)untrue);
    return true;
}

/* A short run is repeated, and its best time counts. */
static bool measure(const struct study *study, struct engine_plan plan, struct compare_row *row)
{
    const struct reference *reference = &study->reference;
    double best = HUGE_VAL;
    double spent = 0;
    bool ok = true;
    plan.step = row->step;
    for (int repeat = 0; ok && repeat < MOST_REPEATS && spent < TIMING_SECONDS; repeat++) {
        struct engine engine;
        ok = trial_run(&engine, &plan, &row->summary, &study->context->error);
        if (ok && !repeat)
            row->error =
                engine.ended[FATE_NOT_FINITE] + engine.ended[FATE_FAULT] >
                        reference->end.ended[FATE_NOT_FINITE] + reference->end.ended[FATE_FAULT]
                    ? (double)NAN
                    : trial_error(&engine, &reference->end, &reference->start);
        engine_free(&engine);
        best = fmin(best, row->summary.seconds);
        spent += row->summary.seconds;
    }
    row->summary.seconds = best;
    row->reference_error = reference->error;
    row->at_floor = row->error <= FLOOR_MARGIN * fmax(reference->error, DBL_EPSILON);
    return ok;
}

static bool run_entry(const struct study *study, const struct entry *entry, size_t variant)
{
    struct compare_row before = {.error = (double)NAN};
    for (size_t k = 0; k < entry->step_count; k++) {
        struct compare_row row = {entry->label, variant, entry->steps[k],
                                  .observed_order = (double)NAN};
        if (!measure(study, entry->plan, &row))
            return false;
        if (k && !row.at_floor && !before.at_floor && row.step != before.step)
            row.observed_order = log(before.error / row.error) / log(before.step / row.step);
        study->sink(study->data, &row);
        before = row;
    }
    return true;
}

static bool run_variant(struct study *study, size_t variant)
{
    struct entry first; /* the reference lives on its model */
    bool ok = entry_open(&first, study, variant, 0, false) && solve_reference(study, &first) &&
              run_entry(study, &first, variant);
    for (size_t method = 1; ok && method < items_count(study->methods); method++) {
        struct entry entry;
        ok = entry_open(&entry, study, variant, method, false) && run_entry(study, &entry, variant);
        entry_close(&entry);
    }
    reference_free(&study->reference);
    entry_close(&first);
    return ok;
}

bool compare_run(larmor_context *context, const struct scenario *scenario, compare_sink *sink,
                 void *data)
{
    const struct comparison *compare = &scenario->compare;
    struct study study = {context, scenario, compare->methods, sink, .data = data};
    if (!study.methods)
        study.methods = node_get(scenario->root, "method");
    if (!study.methods)
        return error_input(
            &context->error, scenario->root->place,
            "there is no method to compare; add compare: {methods: [...], steps: [...]}");
    const size_t methods = items_count(study.methods);
    bool ok = true;
    for (size_t i = 0; ok && i < compare->variants * methods; i++) {
        struct entry entry;
        ok = entry_open(&entry, &study, i / methods, i % methods, i < methods) &&
             (i % methods || reference_method(&entry));
        entry_close(&entry);
    }
    for (size_t variant = 0; ok && variant < compare->variants; variant++)
        ok = run_variant(&study, variant);
    return ok;
}
