/* Chooses bins from the particles, and fills images. */
#include "plot/binning.h"

enum {
    MOST_VALUES = 2000, /* a scan with up to so many values gets a bin for each */
    MERGED_BINS = 200,  /* a longer scan is merged into about so many bins */
    MOST_ACROSS = 4096  /* bins along each side of an image */
};

/* If the values are evenly spaced, as a scan's are, this aligns the bins with them. Unaligned bins
 * would hold one value or two by turns, and show false peaks. For other values it makes no bins. */
static bool fit_to_scan(struct axis_bins *bins, const struct endings *endings,
                        struct binning binning)
{
    struct figure *figure = endings->split.figure;
    double *values = arena_array(&figure->arena, endings->count, sizeof *values, figure->error);
    size_t all = 0;
    for (size_t i = 0; values && i < endings->count; i++)
        if (range_holds(binning.range, endings->ending[i].point.at[binning.axis]))
            values[all++] = endings->ending[i].point.at[binning.axis];
    if (!all)
        return values;
    sort_values(values, all);
    const double range = values[all - 1] - values[0];
    size_t count = 1;
    for (size_t i = 1; i < all; i++)
        if (values[i] - values[count - 1] > 1e-7 * (binning.logarithmic ? fabs(values[i]) : range))
            values[count++] = values[i];
    const enum spacing spacing = spacing_of(values, count);
    if (count <= 2 || range <= 1e-9 * fabs(values[0]) ||
        (spacing != SPACING_EVEN && !(spacing == SPACING_LOGARITHMIC && binning.logarithmic)))
        return true;
    if (!axis_bins_around(bins, &(struct distinct){values, .count = count}, figure))
        return false;
    const size_t each = count > MOST_VALUES ? count / MERGED_BINS : 1;
    const size_t merged = (count + each - 1) / each;
    const double low = bins->edge[0];
    const double high = bins->edge[count];
    const double reach = (double)(merged * each) / (double)count;
    const bool logarithmic = spacing == SPACING_LOGARITHMIC;
    return each == 1 ||
           axis_bins_create(bins,
                            (struct range){low, logarithmic ? low * pow(high / low, reach)
                                                            : low + (high - low) * reach},
                            merged, logarithmic, figure);
}

bool binning_choose(struct axis_bins *bins, const struct endings *endings, struct binning binning)
{
    struct figure *figure = endings->split.figure;
    struct range range = EMPTY_RANGE;
    double count = 0;
    bool hidden = false;
    for (const struct ending *ending = endings->ending; ending < endings->ending + endings->count;
         ending++) {
        const double value = ending->point.at[binning.axis];
        if (!ending_is_shown(endings, ending) || !range_holds(binning.range, value))
            continue;
        hidden |= binning.logarithmic && value <= 0;
        range = binning.logarithmic && value <= 0 ? range : range_with(range, value);
        count++;
    }
    *bins = (struct axis_bins){NULL, 0};
    if (binning.logarithmic && isfinite(binning.range.low) && binning.range.low <= 0)
        return error_input(figure->error, NOWHERE,
                           "the axis \"%.60s\" is logarithmic; give it a range above zero",
                           binning.name);
    if (range.low > range.high)
        return true;
    if ((hidden && !figure_note(figure, NOTE_NOT_POSITIVE, binning.name)) ||
        (!binning.asked && !fit_to_scan(bins, endings, binning)))
        return false;
    if (bins->count)
        return true;
    range = (struct range){isfinite(binning.range.low) ? binning.range.low : range.low,
                           isfinite(binning.range.high) ? binning.range.high : range.high};
    if (range.high - range.low <= 1e-12 * fmax(fabs(range.low), fabs(range.high)))
        return axis_bins_around(bins, &(struct distinct){&range.low, .count = 1}, figure);
    return axis_bins_create(bins, range,
                            binning.asked ? (size_t)binning.asked : (size_t)binning.usual(count),
                            binning.logarithmic, figure);
}

/* About 20 particles for each cell. */
static double bins_across(double particles)
{
    return fmin(fmax(ceil(sqrt(particles / 20)), 8), 256);
}

bool binning_add_images(struct figure *figure, struct plot_inputs inputs,
                        const struct endings *endings, struct panel blank,
                        const struct range *ranges)
{
    const size_t parts = endings->split.parts;
    struct image *images[MOST_PANELS];
    struct axis_bins bins[2];
    if (inputs.options->bins > MOST_ACROSS)
        return error_input(figure->error, NOWHERE,
                           "--bins is %lld, and an image has that many along each side; give at "
                           "most %d",
                           (long long)inputs.options->bins, MOST_ACROSS);
    for (int k = 0; k < 2; k++) {
        const struct axis_wish wish = plot_options_wish(inputs.options, blank.axis[k].name);
        const struct range range = {isfinite(wish.limits.low) ? wish.limits.low : ranges[k].low,
                                    isfinite(wish.limits.high) ? wish.limits.high : ranges[k].high};
        if (!binning_choose(&bins[k], endings,
                            (struct binning){wish.name, k, range, wish.scale == SCALE_LOGARITHMIC,
                                             inputs.options->bins, bins_across}))
            return false;
    }
    if (!bins[0].count || !bins[1].count)
        return true;
    if (!split_fits_panels(&endings->split, inputs.count) || !endings_note_outcomes(endings))
        return false;
    for (size_t n = 0; n < inputs.count * parts; n++) {
        blank.title =
            inputs_label(figure, inputs, n / parts, split_label(&endings->split, n % parts));
        struct panel *panel = figure_add_panel(figure, blank);
        images[n] = panel ? figure_add_image(figure, panel, bins) : NULL;
        if (!images[n])
            return false;
    }
    for (const struct ending *ending = endings->ending; ending < endings->ending + endings->count;
         ending++) {
        const size_t i = axis_bins_find(bins[0], ending->point.at[0]);
        const size_t j = axis_bins_find(bins[1], ending->point.at[1]);
        if (ending_is_shown(endings, ending) && i < bins[0].count && j < bins[1].count)
            images[ending->run * parts + ending->part]->value[j * bins[0].count + i] +=
                ending->point.weight;
    }
    return true;
}
