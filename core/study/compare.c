/* Runs each combination of a comparison, and measures its error and order. */
#include "study/compare.h"

#include "base/names.h"
#include "check/check.h"
#include "loader/build.h"
#include "scenario/bare_numbers.h"
#include "study/reference.h"

#include <float.h>
#include <math.h>

enum {
    DEFAULT_STEPS = 4,
    MOST_REPEATS = 20
};

#define FLOOR_MARGIN 4 /* an error within this factor of the reference's own says little */
#define TIMING_SECONDS 0.02

enum reference_kind {
    REFERENCE_NONE,
    REFERENCE_DEFAULT,
    REFERENCE_GIVEN,
    REFERENCE_OWN /* the judged method itself, which serves as no other method's reference */
};

struct study {
    const struct model_builder *builder;
    const struct scenario *base;
    const struct node *methods;
    compare_sink *sink;
    void *data;
    struct reference reference;
    enum reference_kind solved;
    /* If some methods trace guiding centres and others particles, the first series of particles.
     * Otherwise SIZE_MAX. */
    size_t of_particles;
};

/* One method in one variant, with steps or with tolerances. */
struct entry {
    struct arena arena;
    struct scenario scenario;
    struct model model;
    struct model_builder builder;
    struct engine_plan plan;
    const char *spelling, *label;
    struct number_list settings; /* steps or tolerances */
    double defaults[DEFAULT_STEPS];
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
    struct error *error = study->builder->error;
    const struct comparison *compare = &study->base->compare;
    const struct node *root = node_set(study->base->root, "method", method, arena, error);
    for (size_t key = 0; root && compare->vary && key < compare->vary->count; key++)
        root = node_set(root, node_key(compare->vary, key)->text,
                        comparison_value(compare, variant, key), arena, error);
    return root;
}

/* A method has one series of rows, or two where there are both steps and tolerances. */
static size_t series_each(const struct comparison *compare)
{
    return compare->steps.count && compare->tolerances.count ? 2 : 1;
}

static size_t series_count(const struct study *study)
{
    return items_count(study->methods) * series_each(&study->base->compare);
}

static void apply_setting(struct time_span *time, bool adaptive, double setting)
{
    time->steps_per_gyration = 0;
    time->step = adaptive ? 0 : setting;
    time->tolerance = adaptive ? setting : 0;
}

/* Chooses the series' steps or tolerances. This comes before the model is made, since a method's
 * defaults may depend on whether there is a tolerance. */
static void choose_settings(struct entry *entry, size_t series)
{
    const struct comparison *compare = &entry->scenario.compare;
    struct time_span *time = &entry->scenario.time;
    const bool adaptive =
        compare->tolerances.count && series % series_each(compare) == series_each(compare) - 1;
    entry->settings = adaptive ? compare->tolerances : compare->steps;
    if (entry->settings.count)
        apply_setting(time, adaptive, entry->settings.value[0]);
}

static void choose_defaults(struct entry *entry, double step)
{
    const double tolerance = entry->scenario.time.tolerance;
    entry->settings = (struct number_list){entry->defaults, 0};
    for (int k = 0; k < DEFAULT_STEPS; k++) {
        entry->defaults[k] = tolerance > 0 ? tolerance / pow(10, k) : ldexp(step, -k);
        entry->settings.count += tolerance == 0 || entry->defaults[k] > 0.99 * LEAST_TOLERANCE;
    }
}

/* Returns the method without its label, unless that is a parameter of its own. */
static const struct node *take_label(struct entry *entry, const struct study *study,
                                     const struct node *spec)
{
    struct error *error = study->builder->error;
    const struct node *label = node_get(spec, "label");
    const struct node *name = node_get(spec, "name");
    if (!label || !name)
        return spec;
    const struct module *module =
        loader_open(study->builder->loader, name->text, LARMOR_KIND_METHOD, name->place, error);
    for (const larmor_parameter *row = module ? module->plugin->parameters : NULL; row && row->name;
         row++)
        if (name_equal(row->name, "label"))
            return spec;
    struct node *bare = arena_array(&entry->arena, 1, sizeof *bare, error);
    const struct node **items =
        arena_array(&entry->arena, spec->count, 2 * sizeof(const struct node *), error);
    if (!module || !bare || !items ||
        !(label->kind == NODE_SCALAR ||
          error_input(error, label->place, "a label is one text; quote it")))
        return NULL;
    *bare = *spec;
    bare->items = items;
    bare->count = bare->own = 0;
    for (size_t k = 0; k < spec->count; k++) {
        if (name_equal(node_key(spec, k)->text, "label"))
            continue;
        memcpy(items + 2 * (size_t)bare->count++, spec->items + 2 * k,
               2 * sizeof(const struct node *));
        bare->own += k < spec->own;
    }
    entry->label = label->text;
    return bare->count == 1 ? name : bare;
}

/* Close the entry in any case. */
static bool entry_open(struct entry *entry, const struct study *study, size_t variant,
                       size_t series, bool with_messages)
{
    *entry = (struct entry){0};
    struct error *error = study->builder->error;
    const struct comparison *compare = &study->base->compare;
    const struct node *spec =
        take_label(entry, study, items_at(study->methods, series / series_each(compare)));
    const struct node *root = spec ? edit_tree(study, variant, spec, &entry->arena) : NULL;
    const unsigned parts = SCENARIO_METHOD | SCENARIO_MOTION |
                           (compare->steps.count || compare->tolerances.count ? 0 : SCENARIO_STEP);
    entry->builder = *study->builder;
    entry->builder.scenario = &entry->scenario;
    entry->builder.model = &entry->model;
    if (!with_messages)
        entry->builder.notifier = NULL;
    entry->spelling = root ? node_to_string(spec, &entry->arena, error) : NULL;
    if (!entry->spelling || !scenario_derive(&entry->scenario, study->base, root, parts, error))
        return false;
    entry->scenario.estimated = entry->scenario.compare.quantities;
    choose_settings(entry, series);
    if (!model_create(&entry->builder))
        return false;
    entry->plan = (struct engine_plan){&entry->scenario,
                                       &entry->model,
                                       entry->model.method,
                                       .time = entry->scenario.time,
                                       .threads = study->builder->threads,
                                       .unkicked = true,
                                       .interrupted = study->builder->interrupted};

    if (entry->model.has_kicks && !series && !variant)
        notify_note(entry->builder.notifier, NOWHERE,
                    "the kicks of the interactions are left out, since they depend on the steps; "
                    "any forces stay");

    /* Starting the particles finds what else could be refused, and gives the scenario's step. */
    struct engine engine;
    bool ok = engine_create(&engine, &entry->plan, error) &&
              (series || check_fields_quickly(&engine, entry->builder.notifier, error)) &&
              check_method_quickly(&engine, entry->builder.notifier, error);
    if (!entry->settings.count)
        choose_defaults(entry, fabs(engine.timeline.h));
    engine_free(&engine);
    struct timeline timeline;
    for (size_t k = 0; ok && !plan_is_adaptive(&entry->plan) && k < entry->settings.count; k++) {
        const double step = entry->settings.value[k];
        ok = timeline_make(&timeline, &entry->plan.time, step, "step", error);
        if (!series && compare->steps.count && step > span_length(&entry->plan.time))
            notify_warning(entry->builder.notifier, WARNING_STEP_BEYOND_RUN, entry->plan.time.place,
                           "the step %g is cut short by the end of the run, so its row shows no "
                           "order; take a later end",
                           step);
    }
    return ok;
}

/* The method for an entry's reference. compare.reference is used only if it and the judged method
 * both add a force, or both add none. */
static const struct instance *reference_method(const struct entry *entry, enum reference_kind *kind)
{
    const struct node *chosen = entry->scenario.compare.reference;
    const struct instance *judged = entry->model.method;
    const struct instance *given = chosen ? model_add_method(&entry->builder, chosen) : NULL;
    *kind = REFERENCE_GIVEN;
    if (chosen && (!given || given->method.adds_force == judged->method.adds_force))
        return given;
    *kind = judged->method.adds_force ? REFERENCE_OWN : REFERENCE_DEFAULT;
    return model_add_reference(&entry->builder, judged);
}

/* Solves the reference for an entry, unless the present reference serves that entry too. */
static bool solve_reference(struct study *study, const struct entry *entry)
{
    struct engine_plan plan = entry->plan;
    const enum reference_kind before = study->solved;
    plan.method = reference_method(entry, &study->solved);
    if (!plan.method || (study->solved == before && before != REFERENCE_OWN))
        return plan.method;
    reference_free(&study->reference);
    const bool adaptive = plan_is_adaptive(&plan);
    double finest = adaptive && entry->scenario.compare.steps.count ? LEAST_TOLERANCE : HUGE_VAL;
    double coarsest = 0;
    for (size_t k = 0; k < entry->settings.count; k++) {
        coarsest = fmax(coarsest, entry->settings.value[k]);
        finest = fmin(finest, entry->settings.value[k]);
    }
    apply_setting(&plan.time, adaptive, coarsest);
    if (!reference_solve(&study->reference, plan, finest, study->builder->error))
        return false;
    const struct reference *reference = &study->reference;
    const struct notifier *notifier = study->builder->notifier;
    const larmor_summary *summary = &reference->summary;
    const uint64_t lost = summary->outside + summary->diverged;
    if (lost == entry->scenario.particles.particles)
        return error_input(study->builder->error, entry->scenario.time.place,
                           "every particle diverges or leaves the field in the reference, so no "
                           "error can be measured; compare over a shorter time");
    notify_note(notifier, NOWHERE, "reference: %s at %s %.3g, good to about %.0e%s",
                plan.method->resolved, adaptive ? "tolerance" : "step",
                adaptive ? summary->tolerance : summary->step, reference->error,
                study->solved == REFERENCE_OWN
                    ? "; a method that adds a force is measured against itself"
                : study->solved == REFERENCE_DEFAULT && entry->scenario.compare.reference
                    ? "; compare.reference adds a force, and the next method does not"
                    : "");
    if (reference->error > 1e-3)
        notify_warning(
            notifier, WARNING_REFERENCE_UNSETTLED, NOWHERE,
            "the reference has not converged, as happens on a chaotic or unresolved orbit; "
            "compare over a shorter time, or at smaller steps");
    if (lost)
        notify_warning(
            notifier, WARNING_REFERENCE_LOST, NOWHERE,
            "%.0f particles diverge or leave the field in the reference, and do not count in "
            "the errors; compare over a shorter time",
            (double)lost);
    return true;
}

/* A short run is repeated, and its best time counts. */
static bool measure(const struct study *study, struct engine_plan plan, struct compare_row *row)
{
    const struct reference *reference = &study->reference;
    double best = HUGE_VAL;
    double spent = 0;
    bool ok = true;
    for (int repeat = 0; ok && repeat < MOST_REPEATS && spent < TIMING_SECONDS; repeat++) {
        struct engine engine;
        ok = run_without_output(&engine, &plan, &row->summary, study->builder->error);
        if (ok && !repeat && row->summary.diverged <= reference->summary.diverged)
            ok = reference_distance(&engine, reference, &row->error, study->builder->error);
        engine_free(&engine);
        best = fmin(best, row->summary.seconds);
        spent += row->summary.seconds;
    }
    row->summary.seconds = best;
    row->reference_error = reference->error;
    row->at_floor = row->error.whole <= FLOOR_MARGIN * fmax(reference->error, DBL_EPSILON);
    return ok && defects_find(&plan, &row->defects, study->builder->error);
}

/* Under a tolerance, the number of evaluations takes the place of 1/step. */
static double observed_order(const struct compare_row *before, const struct compare_row *row)
{
    const double refinement =
        isnan(row->step) ? (double)row->summary.evaluations / (double)before->summary.evaluations
                         : before->step / row->step;
    const bool alike = isnan(row->step) ? fabs(log(refinement)) < 0.2 : refinement == 1;
    return row->at_floor || before->at_floor || alike
               ? (double)NAN
               : log(before->error.whole / row->error.whole) / log(refinement);
}

static bool run_entry(const struct study *study, const struct entry *entry, size_t variant)
{
    const double nan = (double)NAN;
    struct engine_plan plan = entry->plan;
    const bool adaptive = plan_is_adaptive(&plan);
    struct compare_row before = {.error.whole = nan};
    for (size_t k = 0; k < entry->settings.count; k++) {
        const double setting = entry->settings.value[k];
        struct compare_row row = {entry->spelling,
                                  entry->label ? entry->label : entry->spelling,
                                  variant,
                                  adaptive ? nan : setting,
                                  adaptive ? setting : nan,
                                  parts_none(),
                                  .observed_order = nan};
        apply_setting(&plan.time, adaptive, setting);
        if (!measure(study, plan, &row))
            return false;
        if (k)
            row.observed_order = observed_order(&before, &row);
        study->sink(study->data, &row);
        before = row;
    }
    return true;
}

/* Runs every series of one variant. A method's reference is made from its last series, so it has a
 * tolerance if any row has. Guiding centres that are compared with particles use the particles'
 * reference. */
static bool run_variant(struct study *study, size_t variant)
{
    const size_t each = series_each(&study->base->compare);
    struct entry entry;
    bool ok = true;
    study->solved = REFERENCE_NONE;
    for (size_t series = 0; ok && series < series_count(study); series++) {
        if (series % each == 0) {
            ok = entry_open(&entry, study, variant, series + each - 1, false);
            if (ok && entry.scenario.traced->has_gyration && study->of_particles != SIZE_MAX) {
                entry_close(&entry);
                ok = entry_open(&entry, study, variant, study->of_particles + each - 1, false);
            }
            ok = ok && solve_reference(study, &entry);
            entry_close(&entry);
        }
        if (ok) {
            ok = entry_open(&entry, study, variant, series, false) &&
                 run_entry(study, &entry, variant);
            entry_close(&entry);
        }
    }
    reference_free(&study->reference);
    return ok;
}

/* Opens every combination, which finds all that could be refused. */
static bool accept_kinds(struct study *study)
{
    const struct comparison *compare = &study->base->compare;
    const size_t series = series_count(study);
    const struct traced *before = NULL;
    size_t of_particles = SIZE_MAX;
    bool mixed = false;
    bool ok = true;
    for (size_t i = 0; ok && i < compare->variants * series; i++) {
        struct entry entry;
        ok = entry_open(&entry, study, i / series, i % series,
                        i < series && i % series_each(compare) == 0);
        const struct traced *traced = entry.scenario.traced;
        if (ok && i % series == 0)
            bare_numbers_tell_changes(study->base->root, entry.scenario.root,
                                      study->builder->notifier);
        if (ok && before && traced->has_particle != before->has_particle)
            ok = error_input(study->builder->error, entry.model.method->place,
                             "this method traces %s and the one before it %s, so no one reference "
                             "measures both; compare each kind by itself",
                             traced->name, before->name);
        if (ok && traced->is_particle && of_particles == SIZE_MAX)
            of_particles = i;
        mixed |= before && traced != before;
        before = traced;
        entry_close(&entry);
    }
    study->of_particles = mixed ? of_particles : SIZE_MAX;
    if (ok && mixed)
        notify_note(study->builder->notifier, NOWHERE,
                    "a guiding centre's error is that of its position, from the centre of the "
                    "reference particle; the column center_error has that for every row, but the "
                    "quantities are set against the particle's own");
    return ok;
}

static bool accept_references(const struct study *study)
{
    const size_t each = series_each(&study->base->compare);
    const size_t series = series_count(study);
    bool ok = true;
    for (size_t i = each - 1; ok && i < study->base->compare.variants * series; i += each) {
        struct entry entry;
        enum reference_kind kind;
        ok = entry_open(&entry, study, i / series, i % series, false) &&
             ((entry.scenario.traced->has_gyration && study->of_particles != SIZE_MAX) ||
              reference_method(&entry, &kind));
        entry_close(&entry);
    }
    return ok;
}

bool compare_run(const struct model_builder *builder, compare_sink *sink, void *data)
{
    const struct scenario *scenario = builder->scenario;
    const struct comparison *compare = &scenario->compare;
    struct study study = {builder, scenario, compare->methods, sink, .data = data};
    if (!study.methods)
        study.methods = node_get(scenario->root, "method");
    if (!study.methods)
        return error_input(
            builder->error, scenario->root->place,
            "there is no method to compare; add compare: {methods: [...], steps: [...]}");
    bool ok = accept_kinds(&study) && accept_references(&study);
    for (size_t variant = 0; ok && variant < compare->variants; variant++)
        ok = run_variant(&study, variant);
    return ok;
}
