/* From a final file: how many particles of each outcome have each value of a column. */
#include "plot/endings.h"

#include "base/names.h"

enum {
    MOST_BINS = 200 /* unless more are asked for */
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
    const struct bins bins = choose_bins(&endings, shown, sources.selection);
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
