/* Binds a scenario's columns, stops and section, and decides what each particle has to carry. */
#include "quantity/catalog.h"

#include "quantity/formulas.h"
#include "quantity/values.h"

static void select_below(const struct catalog *catalog, const struct quantity *quantity,
                         bool through_starts, struct subset *subset)
{
    if (subset->has[catalog_index(catalog, quantity)])
        return;
    subset->has[catalog_index(catalog, quantity)] = true;
    subset->needs |= quantity->needs;
    for (size_t k = 0;
         (through_starts || quantity->origin != ORIGIN_START) && k < quantity->operands; k++)
        select_below(catalog, &catalog->all.quantity[quantity->operand[k]], through_starts, subset);
}

void catalog_select(const struct catalog *catalog, const struct quantity *quantity,
                    struct subset *subset)
{
    if (quantity)
        select_below(catalog, quantity, false, subset);
}

static bool bind_threshold(struct binder *binder, struct level level, const char *key,
                           struct threshold *threshold)
{
    return quantity_bind_number(binder, level.name, key, &threshold->quantity) &&
           (!threshold->quantity || !level.value ||
            quantity_read_value(&binder->reader, level.value, threshold->quantity,
                                &threshold->value));
}

static bool bind_stops(struct binder *binder, struct catalog *catalog)
{
    const struct stops *stops = &binder->scenario->stops;
    struct threshold *threshold =
        arena_array(binder->reader.arena, stops->count, sizeof *threshold, binder->reader.error);
    catalog->stop = threshold;
    for (size_t k = 0; threshold && k < stops->count; k++) {
        if (!bind_threshold(binder, stops->stop[k].level, stops->stop[k].above ? "above" : "below",
                            &threshold[k]))
            return false;
        const struct quantity *quantity = threshold[k].quantity;
        if (quantity && quantity->properties & WRAPS &&
            !(fabs(threshold[k].value) < M_PI * (1 - 1e-12)))
            return error_input(binder->reader.error, stops->stop[k].level.value->place,
                               "\"%s\" runs from -180 to 180 deg, so it never passes this value; "
                               "put the stop on \"turns\", which goes on counting",
                               quantity->name);
    }
    return threshold;
}

static bool bind_estimated(struct binder *binder, struct catalog *catalog)
{
    const struct estimated *estimated = &binder->scenario->estimated;
    if (!estimated->count || !(estimated->computed || binder->scenario->parts & SCENARIO_OUTPUT))
        return true;
    struct threshold *threshold = arena_array(binder->reader.arena, estimated->count,
                                              sizeof *threshold, binder->reader.error);
    catalog->estimated = threshold;
    for (size_t k = 0; threshold && k < estimated->count; k++) {
        const struct level level = estimated->level[k];
        if (!bind_threshold(binder, level, estimated->key, &threshold[k]))
            return false;
        if (level.value && !(threshold[k].value > 0))
            return read_refuse(&binder->reader, level.value, level.name->text,
                               "the limit of its error, which is positive");
        if (estimated->computed)
            catalog_select(catalog, threshold[k].quantity, &catalog->for_columns);
    }
    return threshold;
}

/* A run binds every definition, so that a mistake shows even in one that it does not use. */
static bool bind_definitions(struct binder *binder)
{
    const struct named_nodes *definitions = &binder->scenario->definitions;
    size_t index = 0;
    for (size_t k = 0; binder->scenario->parts & SCENARIO_OUTPUT && k < definitions->count; k++)
        if (!lookup_key(binder, definitions->names[k], definitions->keys[k]->place, "define",
                        &index))
            return false;
    return true;
}

/* For a subset that is evaluated at every step. Its quantities that depend on the orbit's past or
 * on the particle's start are added to `for_steps`, so that the record keeps them. */
static void carry_along(struct catalog *catalog, const struct subset *subset)
{
    for (size_t k = 0; k < catalog->all.count; k++) {
        const struct quantity *one = &catalog->all.quantity[k];
        if (subset->has[k] && one->origin != ORIGIN_TABLE &&
            one->needs & (NEEDS_HISTORY | NEEDS_ID))
            catalog_select(catalog, one, &catalog->for_steps);
    }
}

static bool bind_readings(struct binder *binder, struct catalog *catalog)
{
    const size_t count = binder->model ? binder->model->interaction_count : 0;
    struct readings *readings =
        arena_array(binder->reader.arena, count, sizeof *readings, binder->reader.error);
    catalog->readings = readings;
    for (size_t n = 0; readings && n < count; n++) {
        const struct instance *instance = binder->model->interactions[n];
        for (size_t k = 0; k < instance->reading_count; k++) {
            if (!formula_bind_reading(binder, &instance->readings[k], &readings[n].index[k]))
                return false;
            catalog_select(catalog, &catalog->all.quantity[readings[n].index[k]],
                           &readings[n].subset);
        }
        carry_along(catalog, &readings[n].subset);
    }
    return readings;
}

static void select_columns(const struct catalog *catalog, const struct columns *columns,
                           struct subset *subset)
{
    for (size_t k = 0; k < columns->count; k++)
        catalog_select(catalog, columns->column[k].quantity, subset);
}

static void select_results(struct catalog *catalog)
{
    const struct bound_statistics *statistics = catalog->statistics;
    if (statistics) {
        select_columns(catalog, &statistics->by, &catalog->for_ends);
        select_columns(catalog, &statistics->of, &catalog->for_ends);
        select_columns(catalog, &statistics->sum, &catalog->for_ends);
        catalog_select(catalog, statistics->cutoff, &catalog->for_ends);
    }
    for (size_t n = 0; n < catalog->scenario->output.histograms && catalog->histogram; n++) {
        const struct bound_histogram *one = &catalog->histogram[n];
        struct subset *subset = one->request->over_time ? &catalog->for_time : &catalog->for_ends;
        for (size_t k = 0; k < one->request->axes; k++)
            catalog_select(catalog, one->axis[k].quantity, subset);
        catalog_select(catalog, one->sum, subset);
    }
    carry_along(catalog, &catalog->for_time);
}

static bool is_output(const struct catalog *catalog, size_t k)
{
    return catalog->for_columns.has[k] || catalog->for_ends.has[k] || catalog->for_time.has[k];
}

static bool must_be_kept(const struct catalog *catalog, size_t k)
{
    const enum origin origin = catalog->all.quantity[k].origin;
    if (origin == ORIGIN_SCAN || origin == ORIGIN_FILE || origin == ORIGIN_START)
        return catalog->for_steps.has[k];
    return (quantity_is_shown(&catalog->all.quantity[k]) ||
            catalog->all.quantity[k].needs & NEEDS_HISTORY) &&
           (catalog->for_steps.has[k] || is_output(catalog, k));
}

static bool select_uses(struct catalog *catalog, struct error *error)
{
    struct quantity *all = catalog->all.quantity;
    select_columns(catalog, &catalog->columns, &catalog->for_columns);
    select_results(catalog);
    for (size_t k = 0; catalog->stop && k < catalog->scenario->stops.count; k++)
        catalog_select(catalog, catalog->stop[k].quantity, &catalog->for_steps);
    catalog_select(catalog, catalog->section.quantity, &catalog->for_steps);
    for (size_t k = 0; k < catalog->all.count; k++)
        if (all[k].needs & NEEDS_HISTORY && is_output(catalog, k))
            catalog_select(catalog, &all[k], &catalog->for_steps);
    for (size_t k = 0; k < catalog->all.count; k++) {
        if (all[k].origin == ORIGIN_START && (is_output(catalog, k) || catalog->for_steps.has[k]))
            select_below(catalog, &all[*all[k].operand], true, &catalog->for_starts);
        if (!must_be_kept(catalog, k))
            continue;
        if (catalog->kept_count == LIMIT_KEPT)
            return error_input(
                error, catalog->scenario->root->place,
                "with \"%s\", each particle would carry more than the limit of %d quantities; use "
                "fewer of turns, bounces, first_, min_, max_ and method_, and in stops of start_, "
                "file_ and "
                "scans",
                all[k].name, LIMIT_KEPT);
        all[k].kept = catalog->kept_count;
        catalog->kept[catalog->kept_count++] = &all[k];
    }
    return true;
}

static struct binder open_catalog(struct catalog *catalog, const struct scenario *scenario,
                                  const struct model *model, const struct instance *method,
                                  struct arena *arena, struct error *error)
{
    *catalog = (struct catalog){
        scenario,
        .method =
            method ? larmor_extension_find(method->method.extensions, LARMOR_QUANTITIES) : NULL};
    return (struct binder){scenario_reader(scenario, arena, error),
                           scenario,
                           model,
                           catalog->method,
                           &catalog->all,
                           formula_bind,
                           NULL};
}

static bool accept_stretch(const struct catalog *catalog, const struct model *model,
                           struct error *error)
{
    for (size_t k = 0; model && model->stretching && k < catalog->kept_count; k++) {
        const enum origin origin = catalog->kept[k]->origin;
        if (origin == ORIGIN_TURNS || origin == ORIGIN_WINDING || origin == ORIGIN_REVERSALS)
            return error_input(error, model->stretching->place,
                               "a stretched orbit stands for several, so its turns and bounces, "
                               "and the frequencies that are made of them, would be too few; ask "
                               "for none of those, or remove \"stretch\"");
    }
    return true;
}

bool catalog_make(struct catalog *catalog, const struct scenario *scenario,
                  const struct model *model, const struct instance *method, struct arena *arena,
                  struct error *error)
{
    struct binder binder = open_catalog(catalog, scenario, model, method, arena, error);
    return formulas_accept_names(&binder) && bind_definitions(&binder) &&
           columns_bind(&binder, scenario->output.columns, &catalog->columns) &&
           bind_stops(&binder, catalog) && bind_estimated(&binder, catalog) &&
           bind_threshold(&binder, scenario->output.section.level, "of", &catalog->section) &&
           bind_readings(&binder, catalog) && statistics_bind(&binder, &catalog->statistics) &&
           histograms_bind(&binder, &catalog->histogram) && select_uses(catalog, error) &&
           accept_stretch(catalog, model, error);
}

bool catalog_make_of_place(struct catalog *catalog, const struct scenario *scenario,
                           const struct model *model, const char *const *names, struct arena *arena,
                           struct error *error)
{
    struct binder binder = open_catalog(catalog, scenario, model, NULL, arena, error);
    struct columns *columns = &catalog->columns;
    if (!formulas_accept_names(&binder))
        return false;
    for (size_t index = 0; *names; names++) {
        if (columns->count == LIMIT_OUTPUT_COLUMNS)
            return error_input(error, NOWHERE,
                               "there are more than the limit of %d columns; list fewer",
                               LIMIT_OUTPUT_COLUMNS);
        if (!lookup_key(&binder, *names, NOWHERE, "columns", &index))
            return false;
        const struct quantity *quantity = &catalog->all.quantity[index];
        if (quantity->all_needs & ~(unsigned)NEEDS_FIELD)
            return error_input(error, NOWHERE,
                               "\"%s\" depends on a particle, and a probe has none; ask only for "
                               "quantities of the field and of the place",
                               *names);
        columns->column[columns->count++] = (struct column){*names, quantity};
    }
    return select_uses(catalog, error);
}
