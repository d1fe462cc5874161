/* Applies the options that change how the results look, as against those that choose rows. */
#include "plot/view.h"

#include "base/names.h"
#include "plot/frame.h"

/* Dots whose weights differ by less than this share have one size. */
#define SAME_WEIGHT 0.01
#define MOST_ASPECT 4

static bool check_names(struct figure *figure, const struct plot_options *options)
{
    const char *names[AXES * MOST_PANELS];
    size_t count = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        for (int k = 0; k < AXES && count < COUNT_OF(names); k++)
            if (panel->axis[k].name && name_find(panel->axis[k].name, names, count) == count)
                names[count++] = panel->axis[k].name;
    for (size_t k = 0; k < options->wishes; k++) {
        const char *name = options->wish[k].name;
        if (name_find(name, names, count) < count)
            continue;
        error_set(figure->error, LARMOR_BAD_INPUT, NOWHERE, "this picture has no axis \"%.60s\"",
                  name);
        name_suggest(figure->error, "", names, count);
        return false;
    }
    return true;
}

static bool apply_wish(struct figure *figure, struct axis *axis, struct axis_wish wish)
{
    axis->limits = wish.limits;
    axis->label = wish.label ? wish.label : axis->label;
    const bool reaches_zero =
        wish.limits.high <= 0 || (isfinite(wish.limits.low) && wish.limits.low <= 0);
    axis->logarithmic = wish.scale == SCALE_CHOSEN ? axis->logarithmic && !reaches_zero
                                                   : wish.scale == SCALE_LOGARITHMIC;
    if (axis->logarithmic && axis->words)
        return error_input(figure->error, NOWHERE,
                           "the axis \"%.60s\" has names, not numbers; remove it from --log",
                           axis->name);
    return !axis->logarithmic || !reaches_zero ||
           error_input(figure->error, NOWHERE,
                       "the axis \"%.60s\" is logarithmic; give it limits above zero", axis->name);
}

/* Breaks a line where it is at or below zero. Returns how many points that hides. */
static size_t hide_points(struct series *series, int k)
{
    const size_t count = series->count;
    size_t hidden = 0;
    if ((k == SHADE && !series_is_shaded(series)) ||
        (k == 1 && (series->style == STYLE_STEPS || series->style == STYLE_BARS)))
        return 0;
    series->count = 0;
    for (size_t i = 0; i < count; i++) {
        const struct point point = series->points[i];
        hidden += point.at[k] <= 0;
        if (!(point.at[k] <= 0))
            series->points[series->count++] = point;
        else if (series_is_joined(series) && series->count)
            series_break(series);
    }
    return hidden;
}

/* Blanks the cells that a logarithmic axis cannot show, and returns how many deserve a note. Empty
 * cells deserve none. */
static size_t hide_cells(struct image *image, int k)
{
    size_t hidden = k < 2 && image->bins[k].edge[0] <= 0;
    for (size_t n = 0; k == SHADE && n < image_cells(image); n++) {
        hidden += image->value[n] < 0;
        image->value[n] = image->value[n] > 0 ? image->value[n] : (double)NAN;
    }
    return hidden;
}

static bool fit_to_logarithm(struct figure *figure, struct panel *panel, int k)
{
    size_t hidden = panel->image ? hide_cells(panel->image, k) : 0;
    for (struct series *series = panel->series; series; series = series->next)
        hidden += hide_points(series, k);
    panel->equal_axes &= k == SHADE;
    return !hidden || figure_note(figure, NOTE_NOT_POSITIVE, panel->axis[k].name);
}

static bool shows_anything(const struct panel *panel)
{
    for (int k = 0; k < panel_dimensions(panel); k++) {
        const struct range extent = panel_extent(panel, k);
        const struct range limits = panel->axis[k].limits;
        if (!(extent.low <= extent.high) || extent.low > limits.high || extent.high < limits.low)
            return false;
    }
    return true;
}

/* Chooses the dots' diameter from their number. Dots that are coloured by outcome go by the size of
 * their own series, so that a rare outcome shows. Any others share one size. */
static bool size_dots(struct figure *figure, struct panel *panel, double asked)
{
    struct range weights = EMPTY_RANGE;
    double total = 0;
    double count = 0;
    for (const struct series *series = panel->series; series; series = series->next) {
        for (size_t i = 0; series->style == STYLE_DOTS && i < series->count; i++) {
            weights = range_with(weights, series->points[i].weight);
            total += series->points[i].weight;
            count++;
        }
    }
    const char *shaded = panel->axis[SHADE].name;
    if (weights.high > (1 + SAME_WEIGHT) * weights.low && !(shaded && name_equal(shaded, "weight")))
        panel->mean_weight = total / count;
    for (struct series *series = panel->series; series; series = series->next) {
        const bool alike = panel->mean_weight > 0 || shaded || !panel->by_outcome;
        /* The dots then cover about 3% of the panel, or 12% where their colours must be read. */
        const double size =
            (shaded ? 240 : 120) / sqrt(fmax(alike ? count : (double)series->count, 1));
        if (series->style == STYLE_DOTS)
            series->dot = asked > 0 ? asked : fmin(fmax(size, shaded ? 2 : 1.3), shaded ? 8 : 6);
        else
            series->dot = asked;
    }
    return panel->mean_weight == 0 || figure_note(figure, "larger dots weigh more");
}

/* Whether an image is of two lengths, and so gets equal axes. It does not if that would make it a
 * sliver. */
static bool has_natural_shape(const struct panel *panel)
{
    static const char *const lengths[] = {"x", "y", "z", "r"};
    double width[2];
    for (int k = 0; k < 2; k++) {
        const struct range range = panel_range(panel, k);
        const char *suffix = strrchr(panel->axis[k].name, '_');
        const char *name = panel->axis[k].name;
        if (suffix && name_matches(name, (size_t)(suffix - name), "start"))
            name = suffix + 1;
        if (panel->axis[k].logarithmic ||
            name_find(name, lengths, COUNT_OF(lengths)) == COUNT_OF(lengths))
            return false;
        width[k] = range.high - range.low;
    }
    return width[0] < MOST_ASPECT * width[1] && width[1] < MOST_ASPECT * width[0];
}

bool view_apply(struct figure *figure, const struct plot_options *options)
{
    if (!check_names(figure, options))
        return false;
    const bool crowded = frame_wants_logarithmic_bar(figure);
    bool shown = false;
    for (struct panel *panel = figure->panels; panel; panel = panel->next) {
        panel->axis[SHADE].logarithmic |= crowded;
        for (int k = 0; k < AXES; k++) {
            struct axis *axis = &panel->axis[k];
            if (axis->name && (!apply_wish(figure, axis, plot_options_wish(options, axis->name)) ||
                               (axis->logarithmic && !fit_to_logarithm(figure, panel, k))))
                return false;
        }
        panel->equal_axes |= panel->image && has_natural_shape(panel);
        shown |= shows_anything(panel);
        if (!size_dots(figure, panel, options->dot_size))
            return false;
    }
    return shown ||
           error_input(figure->error, NOWHERE,
                       "the axes would show nothing; widen --limits, in which a number with no "
                       "unit is in SI, or use --linear for values at or below zero");
}
