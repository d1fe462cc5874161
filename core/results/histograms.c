/* Sums the histograms over the ends, and collects both those and the histograms over time. */
#include "results/histograms.h"

#include "source/draw.h"

/* A steady source's histogram counts as complete if the particles that are still in flight have
 * less than this fraction of the summed time. */
#define STILL_IN_FLIGHT 0.01

static const char *copy_of(const char *text, struct arena *arena, struct error *error, bool *ok)
{
    const char *copy = text ? arena_text(arena, text, error) : NULL;
    *ok &= copy || !text;
    return copy;
}

/* The SI unit of a dimension; NULL in a normalized run, or if there is none. A pure number that has
 * a `written` unit is an angle. */
static const char *unit_in(const struct scenario *scenario, struct dimension dimension,
                           const char *written, struct arena *arena, struct error *error, bool *ok)
{
    const struct unit_name name = dimension_name(dimension);
    const bool pure = strcmp(name.text, "1") == 0;
    return !scenario->si || !*name.text || (pure && !written)
               ? NULL
               : copy_of(pure ? "rad" : name.text, arena, error, ok);
}

static bool describe_axis(larmor_axis *shown, const struct scenario *scenario,
                          const struct bound_axis *axis, struct arena *arena, struct error *error)
{
    double *edges = arena_array(arena, 2 * axis->bins + 1, sizeof *edges, error);
    bool ok = edges;
    if (!ok)
        return false;
    double *middles = edges + axis->bins + 1;
    memcpy(edges, axis->edges, (axis->bins + 1) * sizeof *edges);
    for (size_t k = 0; k < axis->bins; k++)
        middles[k] = axis->logarithmic ? sqrt(edges[k]) * sqrt(edges[k + 1])
                                       : scan_value(&(struct scan){.count = 2 * axis->bins + 1,
                                                                   .stride = 1,
                                                                   .from = edges[0],
                                                                   .to = edges[axis->bins]},
                                                    2 * k + 1);
    *shown = (larmor_axis){
        copy_of(axis->quantity->name, arena, error, &ok),
        unit_in(scenario, axis->quantity->dimension, axis->quantity->unit, arena, error, &ok),
        axis->bins,
        middles,
        edges,
        axis->logarithmic};
    return ok;
}

static struct dimension dimension_of_value(const struct scenario *scenario,
                                           const struct bound_histogram *bound)
{
    const struct dimension factors[] = {
        dimension_of_unit(groups_weight_unit(&scenario->particles)),
        dimension_of_unit(bound->request->over_time ? scenario->traced->time_unit : NULL)};
    struct dimension product = bound->sum ? bound->sum->dimension : dimension_of_unit(NULL);
    for (size_t k = 0; k < DIMENSIONS; k++)
        product.power[k] += factors[0].power[k] + factors[1].power[k];
    return product;
}

bool histogram_create(struct histogram *histogram, const struct catalog *catalog, size_t which,
                      struct arena *arena, struct error *error)
{
    const struct scenario *scenario = catalog->scenario;
    const struct sweep *sweep = &scenario->sweep;
    const struct bound_histogram *bound = &catalog->histogram[which];
    const size_t count = sweep->count + bound->request->axes;
    larmor_axis *axes = arena_array(arena, count, sizeof *axes, error);
    bool ok = axes;
    for (size_t k = 0; ok && k < count; k++) {
        if (k < sweep->count)
            axes[k] = (larmor_axis){sweep->swept[k].name,
                                    scenario->si ? sweep->swept[k].unit : NULL,
                                    sweep->swept[k].count,
                                    sweep->swept[k].values,
                                    NULL,
                                    false};
        else
            ok = describe_axis(&axes[k], scenario, &bound->axis[k - sweep->count], arena, error);
    }
    histogram->shown = (larmor_histogram){
        .file = scenario->output.file[OUTPUT_HISTOGRAMS + which].path,
        .over_time = bound->request->over_time,
        .unit = unit_in(scenario, dimension_of_value(scenario, bound), NULL, arena, error, &ok),
        .axis_count = count,
        .axes = axes,
        .outside = histogram->outside_sums};
    histogram->values.width = histogram->errors.width = 1;
    histogram->outside.width = bound->request->axes;
    return ok;
}

const larmor_histogram *histogram_show(struct histogram *histogram)
{
    larmor_histogram *shown = &histogram->shown;
    const struct pile *outside = &histogram->outside;
    double *sums = histogram->outside_sums + shown->axis_count - outside->width;
    double inside = 0;
    double beyond = 0;
    shown->count = histogram->values.count;
    shown->values = histogram->values.values;
    shown->errors = histogram->errors.values;
    for (size_t i = 0; i < shown->count; i++)
        inside += fmax(fabs(shown->values[i]), 0);
    for (size_t k = 0; k < outside->width; k++) {
        sums[k] = 0;
        for (size_t run = 0; run < outside->count; run++) {
            sums[k] += pile_row(outside, run)[k];
            beyond += fabs(pile_row(outside, run)[k]);
        }
    }
    shown->outside_share = beyond > 0 ? beyond / (inside + beyond) : 0;
    return shown;
}

static bool sum_ends(struct bins *bins, const struct engine *engine, struct arena *arena,
                     struct error *error)
{
    if (bins_plan(bins, &engine->catalog, false, false) == 0)
        return true;
    struct evaluation *evaluation =
        evaluation_new(&engine->catalog, engine->plan.model, arena, error);
    if (!evaluation || !bins_allocate(bins, false, arena, error))
        return false;
    for (size_t first = 0; first < engine->particles.count; first += LARMOR_BATCH) {
        struct row rows[LARMOR_BATCH];
        const size_t count = (size_t)min_count(engine->particles.count - first, LARMOR_BATCH);
        for (size_t i = 0; i < count; i++)
            rows[i] = engine_row(engine, first + i);
        bins_add(bins, evaluation, rows, NULL, count);
    }
    return true;
}

static void warn_of_missing_values(const struct engine *engine, const struct bins *bins,
                                   size_t which, const double *outside, bool any_inside)
{
    const struct bound_histogram *bound = &engine->catalog.histogram[which];
    const struct histogram_request *request = bound->request;
    double undefined = 0;
    double ignored = 0;
    size_t worst = 0;
    /* If nothing is inside, the last axis with a value outside has rejected all that was left. */
    for (size_t k = 1; k < request->axes; k++)
        worst = outside[k] != 0 ? k : worst;
    if (!any_inside && outside[worst] != 0)
        notify_warning(engine->plan.notifier, WARNING_EMPTY_HISTOGRAM,
                       request->axis[worst].name->place,
                       "nothing falls within this histogram, since \"%s\" is outside its range or "
                       "has no value; check \"from\" and \"to\", and their unit",
                       bound->axis[worst].quantity->name);
    bins_read(bins, which, request->bins + BIN_UNDEFINED, &undefined, &ignored);
    if (undefined > 0 && bound->sum)
        notify_warning(
            engine->plan.notifier, WARNING_UNDEFINED_QUANTITY, request->sum->place,
            "\"%s\" is no finite number in some of this histogram's bins, which lack that "
            "part of their sums; define it wherever the particles go",
            bound->sum->name);
}

static bool read_out(struct histogram *histogram, const struct engine *engine,
                     const struct bins *bins, size_t which, struct error *error)
{
    const struct histogram_request *request = engine->catalog.histogram[which].request;
    double *values = pile_grow(&histogram->values, request->bins, error);
    double *errors = pile_grow(&histogram->errors, request->bins, error);
    double *outside = pile_grow(&histogram->outside, 1, error);
    double ignored = 0;
    bool any_inside = false;
    if (!values || !errors || !outside)
        return false;
    for (size_t bin = 0; bin < request->bins; bin++) {
        bins_read(bins, which, bin, &values[bin], &errors[bin]);
        any_inside |= values[bin] != 0;
    }
    for (size_t k = 0; k < request->axes; k++)
        bins_read(bins, which, request->bins + k, &outside[k], &ignored);
    warn_of_missing_values(engine, bins, which, outside, any_inside);
    return true;
}

struct flight {
    const struct scenario *scenario;
    double done, all;
};

static bool weigh_flight(void *data, const struct row *rows, size_t count,
                         LARMOR_UNUSED struct error *error)
{
    struct flight *flight = data;
    for (size_t i = 0; i < count; i++) {
        const double time = fabs(rows[i].t - draw_start_time(flight->scenario, rows[i].id)) *
                            groups_weight(&flight->scenario->particles, rows[i].id);
        flight->all += time;
        flight->done += rows[i].status == LARMOR_STATUS_DONE ? time : 0;
    }
    return true;
}

/* A steady distribution is the sum over the whole life of each particle. */
static void warn_if_not_steady(const struct engine *engine)
{
    const struct scenario *scenario = engine->plan.scenario;
    struct flight flight = {scenario, 0, 0};
    struct error none;
    if (!scenario->particles.steady || !scenario->output.sums_time)
        return;
    (void)engine_send_final(engine, weigh_flight, &flight, &none);
    if (flight.done > STILL_IN_FLIGHT * flight.all)
        notify_warning(engine->plan.notifier, WARNING_NOT_STEADY, scenario->time.place,
                       "particles that are still in flight at the end have %.3g%% of the time, so "
                       "a histogram over time "
                       "is of a source that has been on for this long, and not the steady one; "
                       "raise \"end\", or add a stop for those that are to leave",
                       100 * flight.done / flight.all);
}

bool histograms_take(struct histogram *histograms, struct engine *engine, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const struct outputs *outputs = &engine->plan.scenario->output;
    struct arena arena = {0};
    struct bins at_ends;
    engine_close_sums(engine);
    bool ok = cluster_agree(cluster, sum_ends(&at_ends, engine, &arena, error), error);
    if (ok) {
        bins_gather(&engine->time_spent, cluster);
        bins_gather(&at_ends, cluster);
        warn_if_not_steady(engine);
        for (size_t k = 0; ok && !cluster_rank(cluster) && k < outputs->histograms; k++)
            ok = read_out(&histograms[k], engine,
                          outputs->histogram[k].over_time ? &engine->time_spent : &at_ends, k,
                          error);
        ok = cluster_agree(cluster, ok, error);
    }
    arena_free(&arena);
    return ok;
}
