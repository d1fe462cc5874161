/* From a final file: how many particles of each outcome have each value of a column. */
#include "plot/endings.h"

#include "base/names.h"

#include <stdlib.h>

enum {
    MOST_BINS = 200,   /* unless more are asked for */
    MOST_VALUES = 2000 /* of a scan that has a bin for each */
};

/* Those that last to the end would make a spike of no meaning among the times. */
static unsigned choose_outcomes(const struct endings *endings, const char *column, bool chosen)
{
    const bool times = name_equal(column, "t") || name_equal(column, "flight_time");
    unsigned shown = 0;
    for (size_t k = 0; k < endings->outcomes; k++)
        if (endings->outcome[k].shown && (!times || chosen || endings->outcomes == 1 ||
                                          strcmp(endings->outcome[k].name, "done") != 0))
            shown |= 1U << k;
    return shown;
}

struct bins {
    double low, width;
    size_t count;
};

static int compare_values(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Other bins would hold one value of a scan or two by turns, and show peaks that are not there.
 * This leaves `bins` as they are unless the values are evenly spaced. */
static bool fit_to_scan(struct figure *figure, const struct endings *endings, struct bins *bins)
{
    double *values = arena_array(&figure->arena, endings->count, sizeof *values, figure->error);
    for (size_t i = 0; values && i < endings->count; i++)
        values[i] = endings->ending[i].point.at[0];
    if (!values || !endings->count)
        return values;
    qsort(values, endings->count, sizeof *values, compare_values);
    const double range = values[endings->count - 1] - values[0];
    size_t count = 1;
    for (size_t i = 1; i < endings->count; i++)
        if (values[i] - values[count - 1] > 1e-7 * range)
            values[count++] = values[i];
    bool even = count > 2 && range > 1e-9 * fabs(values[0]);
    const double spacing = even ? range / (double)(count - 1) : 0;
    for (size_t i = 1; even && i < count; i++)
        even = fabs(values[i] - values[i - 1] - spacing) < 0.01 * spacing;
    const size_t each = count > MOST_VALUES ? count / MOST_BINS : 1;
    if (even)
        *bins = (struct bins){values[0] - spacing / 2, (double)each * spacing,
                              (count + each - 1) / each};
    return true;
}

static struct bins choose_bins(const struct endings *endings, unsigned shown,
                               struct selection selection)
{
    struct range range = {HUGE_VAL, -HUGE_VAL};
    double count = 0;
    for (size_t i = 0; i < endings->count; i++) {
        const double value = endings->ending[i].point.at[0];
        if (shown >> endings->ending[i].outcome & 1) {
            range = (struct range){fmin(range.low, value), fmax(range.high, value)};
            count++;
        }
    }
    range = isfinite(selection.range.low) ? selection.range : range;
    const double size = fmax(fabs(range.low), fabs(range.high));
    if (range.high - range.low <= 1e-12 * size)
        return (struct bins){size > 0 ? range.low - size / 200 : -0.5, size > 0 ? size / 100 : 1,
                             1};
    const double bins =
        selection.bins ? (double)selection.bins : fmin(fmax(ceil(1.5 * sqrt(count)), 5), MOST_BINS);
    return (struct bins){range.low, (range.high - range.low) / bins, (size_t)bins};
}

static bool add_counts(struct figure *figure, const struct endings *endings, struct bins bins,
                       size_t outcome, struct series blank)
{
    double *counts = arena_array(&figure->arena, bins.count, sizeof *counts, figure->error);
    if (!counts)
        return false;
    bool any = false;
    for (size_t i = 0; i < endings->count; i++) {
        const struct ending *ending = &endings->ending[i];
        if (ending->outcome != outcome || (int)ending->run != blank.run)
            continue;
        counts[(size_t)fmin((ending->point.at[0] - bins.low) / bins.width,
                            (double)bins.count - 1)]++;
        any = true;
    }
    struct series *series = figure_add_series(figure, figure->panels, blank, 2 * bins.count + 2);
    for (size_t n = 0; any && series && n < 2 * bins.count + 2; n++) {
        const size_t edge = n / 2;
        series_add(series, figure->panels,
                   (struct point){{bins.low + (double)edge * bins.width,
                                   n && n <= 2 * bins.count ? counts[(n - 1) / 2] : 0}});
    }
    return series;
}

bool plot_histogram(struct figure *figure, struct sources sources, const char *variant)
{
    struct endings endings;
    bool ok = endings_read(&endings, figure, sources, (const char *const[]){variant, NULL, NULL}) &&
              figure_add_panel(figure, (struct panel){.axis = {variant, "particles in each bin"},
                                                      .padded = true});
    const unsigned shown = choose_outcomes(&endings, variant, sources.selection.only);
    struct bins bins = choose_bins(&endings, shown, sources.selection);
    ok = ok && (sources.selection.bins || fit_to_scan(figure, &endings, &bins));
    for (size_t n = 0; ok && n < sources.count * endings.outcomes; n++) {
        const size_t run = n / endings.outcomes;
        const struct outcome *outcome = &endings.outcome[n % endings.outcomes];
        if (shown >> n % endings.outcomes & 1)
            ok = add_counts(
                figure, &endings, bins, n % endings.outcomes,
                (struct series){.label = sources_label(figure, sources, run, outcome->label),
                                .colour = outcome->colour,
                                .pale = run % 2,
                                .run = (int)run});
    }
    endings_free(&endings);
    return ok;
}
