/* Sums the particles of each class in the order of their ids, and makes a row of statistics from
 * each.
 *
 * Keys that are constant along an orbit, such as scans, divide the particles into *sources*. Other
 * keys, such as the stop, divide a source into classes. A class's fraction is relative to its
 * source. */
#include "results/statistics.h"

#include "base/names.h"
#include "results/beam.h"
#include "results/cutoffs.h"
#include "results/weighing.h"

#include <stdlib.h>

#define DOUBTFUL_CUTOFF 0.02 /* relative; models of the Earth's field differ by about as much */

enum quantity_sum {
    MOMENT_SUM,       /* of w Q; below, d is Q minus its mean */
    MOMENT_REST,      /* w d, which corrects the round-off of the mean */
    MOMENT_SPREAD,    /* w d^2 */
    MOMENT_DEVIATION, /* w^2 d */
    MOMENT_SCATTER,   /* w^2 d^2 */
    MOMENTS
};

enum {
    MOST_KEYS = LIMIT_OUTPUT_COLUMNS + 1,
    SOURCE_SUMS = WEIGHED + CUTOFF_COLUMNS
};

struct gathering {
    const struct engine *engine;
    const struct statistics_request *request;
    const struct bound_statistics *bound;
    struct evaluation *evaluation;
    struct classes classes;
    struct classes sources; /* keyed as the classes are, with 0 for each key that is no source's */
    /* Keyed as the sources are, and then by the value of the cutoff's scan. */
    struct classes scans;
    bool about_means; /* it is the second pass */
};

static bool is_status(const struct column *column)
{
    return column_is_stop(column) && name_equal(column->name, "status");
}

static bool is_source_key(const struct column *column)
{
    return column->quantity->properties & LASTING && !column_is_stop(column);
}

/* The keys of a class's source. If all keys are sources' and there is no `only`, each fraction
 * would be 1, so all the particles then count as one source. */
static void keep_source_keys(const struct gathering *gathering, const double *keys, double *source)
{
    const struct columns *by = &gathering->bound->by;
    bool parted = gathering->request->only;
    for (size_t k = 0; k < by->count; k++)
        parted |= !is_source_key(&by->column[k]);
    for (size_t k = 0; k < by->count; k++)
        source[k] = parted && is_source_key(&by->column[k]) ? keys[k] : 0;
}

/* A computed key, such as start_energy, varies by round-off within a class, so it is rounded to 12
 * digits. */
static double key_of(const struct gathering *gathering, const struct quantity *quantity, size_t i)
{
    const double value = evaluation_of(gathering->evaluation, quantity)[i];
    char digits[32];
    if (quantity->origin == ORIGIN_SCAN || quantity->origin == ORIGIN_FILE || value == floor(value))
        return value;
    snprintf(digits, sizeof digits, "%.11e", value);
    return strtod(digits, NULL);
}

static size_t count_moments(const struct bound_statistics *bound)
{
    return bound->of.count + bound->sum.count;
}

static void add_moments(const struct gathering *gathering, const struct row *row, size_t i,
                        double weight, double *sums)
{
    const struct bound_statistics *bound = gathering->bound;
    const double total = gathering->about_means ? weighing_weight(sums) : 0;
    double *moments = sums + WEIGHED;
    for (size_t k = 0; k < count_moments(bound); k++, moments += MOMENTS) {
        const struct column *column =
            k < bound->of.count ? &bound->of.column[k] : &bound->sum.column[k - bound->of.count];
        const double value = evaluation_of(gathering->evaluation, column->quantity)[i];
        if (!gathering->about_means) {
            moments[MOMENT_SUM] += weight * value;
            continue;
        }
        const double d = value - moments[MOMENT_SUM] / total;
        moments[MOMENT_REST] += weight * d;
        moments[MOMENT_SPREAD] += weight * d * d;
        moments[MOMENT_DEVIATION] += weight * weight * d;
        moments[MOMENT_SCATTER] += weight * d * weight * d;
    }
    for (size_t plane = 0; gathering->request->beam != NO_BEAM && plane < BEAM_PLANES; plane++)
        beam_add(moments + plane * BEAM_SUMS, row, gathering->request->beam, plane, weight, total);
}

static bool add_to_source(struct gathering *gathering, const double *keys, size_t i, double weight,
                          bool chosen, bool done, struct error *error)
{
    const struct bound_statistics *bound = gathering->bound;
    double source[MOST_KEYS];
    keep_source_keys(gathering, keys, source);
    double *sums = classes_find(&gathering->sources, source, error);
    if (sums)
        weighing_add(sums, weight);
    if (!sums || !bound->cutoff)
        return sums;
    source[bound->by.count] = key_of(gathering, bound->cutoff, i);
    sums = classes_find(&gathering->scans, source, error);
    if (sums) {
        sums[chosen ? CUTOFF_ALLOWED : CUTOFF_FORBIDDEN] += weight;
        sums[CUTOFF_UNDECIDED] += done && !chosen ? weight : 0;
    }
    return sums;
}

static bool add_row(struct gathering *gathering, const struct row *row, size_t i,
                    struct error *error)
{
    const struct scenario *scenario = gathering->engine->plan.scenario;
    const struct columns *by = &gathering->bound->by;
    const size_t outcome = stops_outcome(&scenario->stops, row->status, row->stop);
    const bool chosen = !gathering->request->only || gathering->request->only[outcome];
    const double weight = groups_weight(&scenario->particles, row->id);
    double keys[MOST_KEYS];
    for (size_t k = 0; k < by->count; k++)
        keys[k] = is_status(&by->column[k])        ? (double)row->status
                  : column_is_stop(&by->column[k]) ? (double)outcome
                                                   : key_of(gathering, by->column[k].quantity, i);
    if (!gathering->about_means && !add_to_source(gathering, keys, i, weight, chosen,
                                                  row->status == LARMOR_STATUS_DONE, error))
        return false;
    if (!chosen)
        return true;
    double *sums = classes_find(&gathering->classes, keys, error);
    if (sums && !gathering->about_means)
        weighing_add(sums, weight);
    if (sums && weight > 0)
        add_moments(gathering, row, i, weight, sums);
    return sums;
}

static bool add_rows(void *data, const struct row *rows, size_t count, struct error *error)
{
    struct gathering *gathering = data;
    for (size_t size = 0; count; rows += size, count -= size) {
        size = (size_t)min_count(count, LARMOR_BATCH);
        evaluation_of_rows(gathering->evaluation, &gathering->engine->catalog.for_ends, rows, size);
        for (size_t i = 0; i < size; i++)
            if (!add_row(gathering, &rows[i], i, error))
                return false;
    }
    return true;
}

/* Adds classes that have no particles, so that a plot of a fraction has its zeros. Each source gets
 * a row for each stop and for `done`; or, with `only` and no key `stop`, a single row. */
static bool add_empty_classes(struct gathering *gathering, struct error *error)
{
    const struct stops *stops = &gathering->engine->plan.scenario->stops;
    const struct columns *by = &gathering->bound->by;
    const bool *only = gathering->request->only;
    size_t stop = by->count;
    for (size_t k = 0; k < by->count; k++) {
        if (!is_source_key(&by->column[k]) &&
            (!column_is_stop(&by->column[k]) || is_status(&by->column[k])))
            return true;
        stop = column_is_stop(&by->column[k]) ? k : stop;
    }
    for (size_t s = 0; (only || stop < by->count) && s < gathering->sources.rows.count; s++) {
        double keys[MOST_KEYS];
        memcpy(keys, pile_row(&gathering->sources.rows, s), by->count * sizeof *keys);
        for (size_t outcome = 0; outcome < stops_outcomes(stops); outcome++) {
            keys[stop] = (double)outcome;
            if ((only ? only[outcome] : outcome <= stops->name_count + UNSTOPPED_DONE) &&
                !classes_find(&gathering->classes, keys, error))
                return false;
        }
    }
    return true;
}

static bool find_cutoffs(struct gathering *gathering, struct error *error)
{
    const size_t keys = gathering->bound->by.count;
    const size_t count = gathering->scans.rows.count;
    const double **rows = classes_sorted(&gathering->scans, error);
    size_t missed = 0;
    double doubt = 0;
    bool ok = rows;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && classes_same_keys(rows[first], rows[end], keys))
            end++;
        double *sums = classes_find(&gathering->sources, rows[first], error);
        ok = sums;
        missed += ok && !cutoffs_find(rows + first, end - first, keys, sums + WEIGHED);
        if (ok)
            doubt = fmax(doubt,
                         cutoffs_doubt(rows + first, end - first, keys) / fabs(sums[WEIGHED + 1]));
    }
    free(rows);
    if (doubt > DOUBTFUL_CUTOFF)
        notify_warning(
            gathering->engine->plan.notifier, WARNING_CUTOFF_DEPENDS_ON_END,
            gathering->request->cutoff->place,
            "particles that are still in flight at the end count as forbidden, and could "
            "lower an effective cutoff by %.2g%%; give a further \"end\", or a stop for "
            "those that are to count as forbidden",
            100 * doubt);
    if (missed)
        notify_warning(gathering->engine->plan.notifier, WARNING_CUTOFF_BEYOND_SCAN,
                       gathering->request->cutoff->place,
                       "%zu of %zu scans of \"%s\" do not go from forbidden to allowed, so their "
                       "cutoffs are NaN; widen the scan, or check \"only\"",
                       missed, gathering->sources.rows.count, gathering->bound->cutoff->name);
    return ok;
}

/* Gives the mean, the standard deviation and the error of the mean. The error has Bessel's
 * correction for the effective number of particles. */
static double *put_means(const double *sums, const double *moments, double *out)
{
    const double total = weighing_weight(sums);
    const double freedom = 1 - sums[WEIGHED_SQUARES] / total / total;
    const double rest = moments[MOMENT_REST] / total;
    const double variance = moments[MOMENT_SPREAD] / total - rest * rest;
    *out++ = moments[MOMENT_SUM] / total + rest;
    *out++ = variance < 0 ? 0 : sqrt(variance);
    *out++ = sums[WEIGHED_COUNT] > 1 && freedom > 0
                 ? sqrt(moments[MOMENT_SCATTER] / freedom) / total
                 : (double)NAN;
    return out;
}

/* Gives the sum and its error. For the error, the sum is the source's weight times the source's
 * mean of a variable that is Q within the class and 0 outside it. */
static double *put_sum(const double *sums, const double *source, const double *moments, double *out)
{
    const double overall = moments[MOMENT_SUM] / weighing_weight(source);
    const double shift = moments[MOMENT_SUM] / weighing_weight(sums) - overall;
    const double square = moments[MOMENT_SCATTER] + 2 * shift * moments[MOMENT_DEVIATION] +
                          shift * shift * sums[WEIGHED_SQUARES] +
                          overall * overall * (source[WEIGHED_SQUARES] - sums[WEIGHED_SQUARES]);
    *out++ = moments[MOMENT_SUM] + moments[MOMENT_REST];
    *out++ = square < 0 || weighing_weight(sums) == 0 ? 0 : sqrt(square);
    return out;
}

static bool put_row(struct gathering *gathering, const double *keys, struct pile *rows,
                    struct error *error)
{
    const struct scenario *scenario = gathering->engine->plan.scenario;
    const struct bound_statistics *bound = gathering->bound;
    const double *sums = keys + bound->by.count;
    double source_keys[MOST_KEYS];
    keep_source_keys(gathering, keys, source_keys);
    const double *source = classes_find(&gathering->sources, source_keys, error);
    double *out = source ? pile_grow(rows, 1, error) : NULL;
    if (!out)
        return false;
    for (const struct swept *one = scenario->sweep.swept;
         one < scenario->sweep.swept + scenario->sweep.count; one++)
        *out++ = one->values[swept_index(one, scenario->combination)];
    for (size_t k = 0; k < bound->by.count; k++)
        *out++ = keys[k];
    *out++ = sums[WEIGHED_COUNT];
    *out++ = weighing_weight(sums);
    *out++ = weighing_fraction(sums, source);
    *out++ = weighing_error(sums, source);
    const double *moments = sums + WEIGHED;
    double errors[LIMIT_OUTPUT_COLUMNS];
    for (size_t k = 0; k < bound->of.count; k++, moments += MOMENTS) {
        out = put_means(sums, moments, out);
        errors[k] = *--out;
    }
    for (size_t k = 0; k < bound->of.count; k++)
        *out++ = errors[k];
    for (size_t k = 0; k < bound->sum.count; k++, moments += MOMENTS)
        out = put_sum(sums, source, moments, out);
    for (size_t plane = 0; gathering->request->beam != NO_BEAM && plane < BEAM_PLANES;
         plane++, out += BEAM_COLUMNS)
        beam_columns(moments + plane * BEAM_SUMS, weighing_weight(sums), scenario->light_speed,
                     out);
    if (bound->cutoff)
        memcpy(out, source + WEIGHED, CUTOFF_COLUMNS * sizeof *out);
    return true;
}

static bool put_rows(struct gathering *gathering, struct pile *rows, struct error *error)
{
    const double **sorted = add_empty_classes(gathering, error) &&
                                    (!gathering->bound->cutoff || find_cutoffs(gathering, error))
                                ? classes_sorted(&gathering->classes, error)
                                : NULL;
    bool ok = sorted;
    for (size_t i = 0; ok && i < gathering->classes.rows.count; i++)
        ok = put_row(gathering, sorted[i], rows, error);
    free(sorted);
    return ok;
}

bool statistics_take(const struct engine *engine, struct pile *rows, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const struct bound_statistics *bound = engine->catalog.statistics;
    const struct statistics_request *request = &engine->plan.scenario->output.statistics;
    const size_t moments =
        count_moments(bound) * MOMENTS + (request->beam != NO_BEAM ? BEAM_PLANES * BEAM_SUMS : 0);
    struct arena arena = {0};
    struct gathering gathering = {
        engine,
        request,
        bound,
        evaluation_new(&engine->catalog, engine->plan.model, &arena, error),
        classes_make(bound->by.count, WEIGHED + moments),
        classes_make(bound->by.count, SOURCE_SUMS),
        classes_make(bound->by.count + 1, CUTOFF_SUMS),
        false};
    bool ok = cluster_agree(cluster, gathering.evaluation, error);
    for (int pass = 0; ok && pass < (moments ? 2 : 1); pass++) {
        gathering.about_means = pass;
        ok = cluster_agree(cluster, engine_send_final(engine, add_rows, &gathering, error), error);
    }
    ok = ok &&
         cluster_agree(cluster, cluster_rank(cluster) || put_rows(&gathering, rows, error), error);
    classes_free(&gathering.classes);
    classes_free(&gathering.sources);
    classes_free(&gathering.scans);
    arena_free(&arena);
    return ok;
}
