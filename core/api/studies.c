/* Probing a scenario's field, and comparing methods on it. */
#include "api/handles.h"

#include "base/number.h"
#include "study/compare.h"
#include "study/probe.h"

enum {
    FIXED_CELLS = 21
};

larmor_result larmor_scenario_probe(const larmor_scenario *scenario, const double *t, size_t count,
                                    const double *points, double *values)
{
    return larmor_scenario_probe_columns(scenario, probe_columns, t, count, points, values);
}

static void tell_of_sweep(const struct scenario *scenario)
{
    const struct swept *first = scenario->sweep.swept;
    if (scenario->sweep.combinations > 1)
        notify_note(
            &scenario->notifier, first->place,
            "only a run goes through the sweep, so this is for its first values, as in %s = %s",
            first->name, first->written[0]->text);
}

larmor_result larmor_scenario_probe_columns(const larmor_scenario *scenario,
                                            const char *const *names, const double *t, size_t count,
                                            const double *points, double *values)
{
    struct error *error = &scenario->context->error;
    struct arena arena = {0};
    struct scenario field = {0};
    struct model model = {0};
    const struct model_builder builder = context_builder(scenario->context, &field, &model);
    double time = t ? *t : 0;
    tell_of_sweep(&scenario->scenario);
    const bool ok = (isfinite(time) ||
                     error_input(error, NOWHERE, "the time is %g; give a finite one", time)) &&
                    scenario_derive(&field, &scenario->scenario, scenario->scenario.root,
                                    SCENARIO_FIELD, error) &&
                    (t || probe_start_time(&field, &arena, &time, error)) &&
                    probe_points(&builder, names, time, points, count, values);
    model_free(&model);
    scenario_free(&field);
    arena_free(&arena);
    return ok ? LARMOR_OK : error->result;
}

struct reporter {
    const struct comparison *compare;
    larmor_comparison_receiver *receive;
    void *data;
    struct arena arena;
    larmor_cell *cells;
    /* the column names for the errors of compare.quantities */
    const char *of_quantity[LIMIT_ESTIMATED];
    size_t at_floor, diverged;
};

static larmor_cell varied_cell(struct reporter *reporter, const char *key, const struct node *value)
{
    struct error ignored;
    double number = 0;
    const char *end = number_scan(value->text, '.', &number);
    if (end && !*end)
        return (larmor_cell){key, .number = number};
    const char *text = value->kind == NODE_SCALAR
                           ? value->text
                           : node_to_string(value, &reporter->arena, &ignored);
    return (larmor_cell){key, .text = text ? text : ""};
}

static void report(void *data, const struct compare_row *row)
{
    struct reporter *reporter = data;
    const struct node *vary = reporter->compare->vary;
    const larmor_summary *summary = &row->summary;
    const larmor_cell fixed[FIXED_CELLS] = {
        {"method", .text = row->method},
        {"step", .number = row->step},
        {"error", .number = row->error.whole},
        {"observed_order", .number = row->observed_order},
        {"energy_error", .number = summary->energy_error},
        {"modified_energy_error", .number = summary->modified_energy_error},
        {"seconds", .number = summary->seconds},
        {"order", .number = summary->order},
        {"reference_error", .number = row->reference_error},
        {"status", .text = summary->diverged ? "diverged"
                           : row->at_floor   ? "floor"
                                             : "ok"},
        {"tolerance", .number = row->tolerance},
        {"evaluations", .number = (double)summary->evaluations},
        {"x_error", .number = row->error.of[PART_X]},
        {"v_parallel_error", .number = row->error.of[PART_ALONG]},
        {"v_perpendicular_error", .number = row->error.of[PART_ACROSS]},
        {"center_error", .number = row->error.of[PART_CENTER]},
        {"gyrophase_error", .number = row->error.of[PART_GYROPHASE]},
        {"magnetic_moment_error", .number = row->error.of[PART_MOMENT]},
        {"volume_defect", .number = row->defects.volume},
        {"symplectic_defect", .number = row->defects.symplectic},
        {"label", .text = row->label},
    };
    larmor_cell *cell = reporter->cells;
    for (size_t k = 0; k < 2; k++)
        *cell++ = fixed[k];
    for (size_t key = 0; vary && key < vary->count; key++)
        *cell++ = varied_cell(reporter, node_key(vary, key)->text,
                              comparison_value(reporter->compare, row->variant, key));
    for (size_t k = 2; k < COUNT_OF(fixed); k++)
        *cell++ = fixed[k];
    for (size_t k = 0; k < reporter->compare->quantities.count; k++)
        *cell++ = (larmor_cell){reporter->of_quantity[k], .number = row->error.of_quantity[k]};
    reporter->receive(reporter->data, reporter->cells, (size_t)(cell - reporter->cells));
    reporter->at_floor += row->at_floor;
    reporter->diverged += summary->diverged > 0;
}

larmor_result larmor_scenario_compare(const larmor_scenario *scenario,
                                      larmor_comparison_receiver *receiver, void *data)
{
    larmor_context *context = scenario->context;
    const struct comparison *compare = &scenario->scenario.compare;
    const struct model_builder builder = context_builder(context, &scenario->scenario, NULL);
    struct reporter reporter = {compare, receiver, .data = data};
    reporter.cells = arena_array(
        &reporter.arena, FIXED_CELLS + LIMIT_ESTIMATED + (compare->vary ? compare->vary->count : 0),
        sizeof *reporter.cells, &context->error);
    bool ok = reporter.cells;
    tell_of_sweep(&scenario->scenario);
    for (size_t k = 0; ok && k < compare->quantities.count; k++) {
        reporter.of_quantity[k] = arena_format(&reporter.arena, &context->error, "delta_%s",
                                               compare->quantities.level[k].name->text);
        ok = reporter.of_quantity[k];
    }
    ok = ok && compare_run(&builder, report, &reporter);
    arena_free(&reporter.arena);
    if (reporter.at_floor)
        notify_note(builder.notifier, NOWHERE,
                    "in %zu of the rows (status \"floor\") the error is no larger than the "
                    "reference's own, and gives no order",
                    reporter.at_floor);
    if (reporter.diverged)
        notify_warning(
            builder.notifier, WARNING_DIVERGED, NOWHERE,
            "particles diverged in %zu of the combinations; `larmor run` on one says where and why",
            reporter.diverged);
    return !ok ? context->error.result : reporter.diverged ? LARMOR_DIVERGED : LARMOR_OK;
}
