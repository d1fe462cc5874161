/* From a final file: a histogram of one column for each outcome, or an image of two columns. */
#include "plot/binning.h"

enum {
    MOST_BINS = 200 /* unless more are asked for */
};

static double usual_bins(double particles)
{
    return fmin(fmax(ceil(1.5 * sqrt(particles)), 5), MOST_BINS);
}

/* Adds a histogram for each outcome among the rows of one file and part. */
static bool add_outcomes(struct plot_inputs inputs, const struct endings *endings, size_t first,
                         size_t end, struct axis_bins bins, struct outcome_panels *panels)
{
    struct figure *figure = endings->split.figure;
    struct ending which = endings->ending[first];
    for (which.outcome = 0; which.outcome < endings->outcomes; which.outcome++) {
        const struct outcome *outcome = &endings->outcome[which.outcome];
        double *sums = arena_array(&figure->arena, bins.count, sizeof *sums, figure->error);
        bool any = false;
        for (size_t i = first; sums && outcome->shown && i < end; i++) {
            const struct ending *ending = &endings->ending[i];
            const size_t b = ending->outcome == which.outcome &&
                                     range_holds(inputs.options->range, ending->point.at[0])
                                 ? axis_bins_find(bins, ending->point.at[0])
                                 : bins.count;
            any |= b < bins.count;
            if (b < bins.count)
                sums[b] += ending->point.weight;
        }
        if (sums && !any)
            continue;
        struct series blank = {.label = outcome->label,
                               .style = STYLE_STEPS,
                               .colour = outcome->colour,
                               .pale = which.run % 2};
        struct panel *panel = sums ? endings_panel(endings, inputs, panels, which, &blank) : NULL;
        struct series *series =
            panel ? figure_add_series(figure, panel, blank, 2 * bins.count + 2) : NULL;
        if (!series)
            return false;
        series_add_steps(series, bins, sums);
    }
    return true;
}

static struct axis axis_of_sums(const struct endings *endings)
{
    return endings->weighted ? (struct axis){"value", "weight in each bin", .quantity = "weight"}
                             : (struct axis){"value", .label = "particles in each bin"};
}

bool plot_histogram(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    const struct plot_options *options = inputs.options;
    const bool logarithmic = plot_options_wish(options, variant).scale == SCALE_LOGARITHMIC;
    struct endings endings;
    struct axis_bins bins = {NULL, 0};
    bool ok = endings_read(&endings, figure, inputs, &variant, 1);
    struct outcome_panels panels = {
        .blank = {.axis = {{.name = variant}, axis_of_sums(&endings)}, .padded = true}};
    if (!options->only)
        endings_hide_done(&endings, variant);
    ok = ok && binning_choose(&bins, &endings,
                              (struct binning){variant, 0, options->range, logarithmic,
                                               options->bins, usual_bins});
    endings_sort(&endings, false);
    for (size_t first = 0, end = 0; ok && bins.count && first < endings.count; first = end) {
        end = endings_block_end(&endings, first);
        ok = add_outcomes(inputs, &endings, first, end, bins, &panels);
    }
    endings_free(&endings);
    return ok;
}

bool plot_density(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    const char *names[2];
    if (!variant_columns(figure, variant, names))
        return false;
    struct endings endings;
    bool ok = endings_read(&endings, figure, inputs, names, 2);
    const struct panel blank = {
        .axis = {{.name = names[0]}, {.name = names[1]}, [SHADE] = axis_of_sums(&endings)}};
    ok = ok && binning_add_images(figure, inputs, &endings, blank,
                                  (const struct range[]){WHOLE_RANGE, WHOLE_RANGE});
    endings_free(&endings);
    return ok;
}
