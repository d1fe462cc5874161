/* Finds the ranges of a panel's contents, and gives them margins. */
#include "plot/frame.h"

#include "base/names.h"

/* A colour bar is logarithmic if more than half of the values are below this fraction of the
 * largest. */
#define CROWDED (1.0 / 30)
/* Values of both signs get a bar centred on zero, unless one sign reaches less than this fraction
 * of the other. */
#define TWO_SIDED 0.1

struct range series_range(const struct series *series, int axis)
{
    struct range range = EMPTY_RANGE;
    for (size_t i = 0; i < series->count; i++)
        range = range_with(range, series->points[i].at[axis]);
    return range;
}

static struct range with_shown(struct range range, const struct axis *axis, double value)
{
    return axis->logarithmic && value <= 0 ? range : range_with(range, value);
}

static bool is_within_others(const struct panel *panel, const struct point *point, int axis)
{
    for (int k = 0; k < panel_dimensions(panel); k++)
        if (k != axis && !range_holds(panel->axis[k].limits, point->at[k]))
            return false;
    return true;
}

static bool shows_cell(const struct panel *panel, int k, size_t cell)
{
    const double *edge = panel->image->bins[k].edge + cell;
    return edge[1] > panel->axis[k].limits.low && edge[0] < panel->axis[k].limits.high;
}

static struct range image_extent(const struct panel *panel, int axis)
{
    const struct image *image = panel->image;
    struct range range = EMPTY_RANGE;
    for (size_t b = 0; axis < 2 && b <= image->bins[axis].count; b++)
        range = with_shown(range, &panel->axis[axis], image->bins[axis].edge[b]);
    for (size_t n = 0; axis == SHADE && n < image_cells(image); n++)
        if (shows_cell(panel, 0, n % image->bins[0].count) &&
            shows_cell(panel, 1, n / image->bins[0].count))
            range = with_shown(range, &panel->axis[SHADE], image->value[n]);
    return range;
}

/* Whether the segment between two points crosses the whole allowed range of another axis. Both
 * points are then outside the limits, yet the segment is seen, so both count. */
static bool leaps(const struct panel *panel, const struct point *points, int axis)
{
    bool leaping = false;
    for (int k = 0; k < panel_dimensions(panel); k++) {
        const struct range limits = panel->axis[k].limits;
        const struct range ends =
            range_with(range_with(EMPTY_RANGE, points[0].at[k]), points[1].at[k]);
        if (k != axis && !(ends.low < limits.high && ends.high > limits.low))
            return false;
        leaping |= k != axis && ends.low < limits.low && ends.high > limits.high;
    }
    return leaping;
}

struct range panel_extent(const struct panel *panel, int axis)
{
    struct range range = panel->image ? image_extent(panel, axis) : EMPTY_RANGE;
    for (const struct series *series = panel->series; series; series = series->next) {
        if (series->unframed || (axis == SHADE && !series_is_shaded(series)))
            continue;
        const bool joined = series_is_joined(series);
        for (size_t i = 0; i < series->count; i++) {
            const struct point *point = &series->points[i];
            if (is_within_others(panel, point, axis) ||
                (joined && ((i && leaps(panel, point - 1, axis)) ||
                            (i + 1 < series->count && leaps(panel, point, axis)))))
                range = with_shown(range, &panel->axis[axis], point->at[axis]);
        }
    }
    return range;
}

static struct range limited(struct range range, struct range limits)
{
    range = range.low <= range.high ? range : (struct range){1, 1};
    const double low = isfinite(limits.low) ? limits.low : fmin(range.low, limits.high);
    return (struct range){low, isfinite(limits.high) ? limits.high : fmax(range.high, low)};
}

struct range panel_range(const struct panel *panel, int axis)
{
    return limited(panel_extent(panel, axis), panel->axis[axis].limits);
}

static struct range shade_extent(const struct figure *figure)
{
    struct range range = EMPTY_RANGE;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        const struct range own = panel_extent(panel, SHADE);
        range = (struct range){fmin(range.low, own.low), fmax(range.high, own.high)};
    }
    return range;
}

/* An image's empty cells do not count, since a logarithmic bar leaves them blank. */
bool frame_wants_logarithmic_bar(const struct figure *figure)
{
    const struct range range = shade_extent(figure);
    const double crowded = CROWDED * range.high;
    int64_t excess = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        for (size_t n = 0; panel->image && n < image_cells(panel->image); n++) {
            const double value = panel->image->value[n];
            excess += value > 0 ? (value < crowded ? 1 : -1) : 0;
        }
        for (const struct series *series = panel->series; series; series = series->next) {
            for (size_t i = 0; series_is_shaded(series) && i < series->count; i++) {
                const double value = series->points[i].at[SHADE];
                if (value <= 0)
                    return false;
                excess += (value < crowded) - (value >= crowded);
            }
        }
    }
    return range.low >= 0 && excess > 0;
}

static bool is_padded(const struct panel *panel)
{
    bool found = panel->padded;
    for (const struct series *series = panel->series; series; series = series->next)
        found |= series->style == STYLE_DOTS || series->style == STYLE_MARKED_LINE ||
                 series->style == STYLE_MARKS || (series->backdrop && !series->unframed);
    return found;
}

/* A range of this width around the middle of the data. It is never empty, does not take a radius
 * below zero, and keeps any end that the user has set. */
static struct range widened(struct range data, const struct axis *axis, double width)
{
    const double middle = data.low / 2 + data.high / 2;
    if (width <= 1e-14 * fabs(middle))
        width = middle == 0 ? 1 : fabs(middle) / 10;
    struct range frame = {middle - width / 2, middle + width / 2};
    if ((name_equal(axis->name, "r") || name_has_suffix(axis->name, "_r")) && data.low >= 0 &&
        frame.low < 0)
        frame = (struct range){0, fmax(frame.high, 0.97 * width)};
    return limited(frame, axis->limits);
}

/* The frame of axis k: the data with a margin, or none for an image. With equal axes, the shorter
 * is widened so that the panel is not a sliver. */
static struct range frame_of(const struct panel *panel, const struct range *data, int k)
{
    const struct axis *axis = &panel->axis[k];
    const double ratio = data[k].high / data[k].low;
    double width = data[k].high - data[k].low;
    if (panel->image && width > 0)
        return data[k];
    if (axis->span.high > axis->span.low && !axis->logarithmic)
        return limited(axis->span, axis->limits);
    if (axis->words)
        return limited((struct range){-0.5, (double)axis->word_count - 0.5}, axis->limits);
    if (axis->logarithmic) {
        const double margin = fmin(fmax(pow(ratio, 0.04), ratio < 5 ? 1.5 : 1.2), 100);
        return limited((struct range){data[k].low / margin, data[k].high * margin}, axis->limits);
    }
    for (int other = 0; panel->equal_axes && other < panel_dimensions(panel); other++)
        width = fmax(width, (data[other].high - data[other].low) * (panel->axis[2].name ? 1 : 0.5));
    return widened(data[k], axis, width * (panel->equal_axes || k || is_padded(panel) ? 1.06 : 1));
}

static struct range frame_of_bar(const struct axis *axis, struct range extent)
{
    const double size = fmax(-extent.low, extent.high);
    if (fmin(-extent.low, extent.high) > TWO_SIDED * size && size > 0)
        extent = (struct range){-size, size};
    const struct range data = limited(extent, axis->limits);
    if (data.high - data.low > 1e-14 * fabs(data.low))
        return data;
    return axis->logarithmic ? limited((struct range){data.low / 2, data.high * 2}, axis->limits)
                             : widened(data, axis, 0);
}

static bool may_be_seen(const struct panel *panel, const struct series *series)
{
    for (size_t i = 1; i < series->count; i++) {
        bool meets = true;
        for (int k = 0; k < panel_dimensions(panel); k++) {
            const double a = series->points[i - 1].at[k];
            const double b = series->points[i].at[k];
            meets &=
                fmax(a, b) >= panel->axis[k].frame.low && fmin(a, b) <= panel->axis[k].frame.high;
        }
        if (meets)
            return true;
    }
    return false;
}

void frame_choose(struct figure *figure)
{
    const struct range shades = shade_extent(figure);
    for (struct panel *panel = figure->panels; panel; panel = panel->next) {
        struct range data[3] = {{0}};
        for (int k = 0; k < panel_dimensions(panel); k++)
            data[k] = panel_range(panel, k);
        for (int k = 0; k < panel_dimensions(panel); k++)
            panel->axis[k].frame = frame_of(panel, data, k);
        for (struct series *series = panel->series; series; series = series->next)
            if (series->backdrop && !may_be_seen(panel, series))
                series->count = 0;
        if (panel->axis[SHADE].name)
            panel->axis[SHADE].frame = frame_of_bar(&panel->axis[SHADE], shades);
    }
}
