/* From a final file: the fraction of the particles that has each outcome, against a column. */
#include "base/names.h"
#include "plot/axis_units.h"
#include "plot/endings.h"

#include <stdlib.h>

enum {
    MOST_BINS = 40
};

/* The rows of one group, file and part, sorted by their value and cut into bins. */
struct binned {
    const struct ending *ending;
    size_t count;
    size_t *first; /* the first row of each bin, and then `count` */
    size_t bins;
    bool scanned;               /* each bin has one value of a scan */
    const struct binned *whole; /* the rows before --range was applied, with no bins */
};

static double value_at(const struct binned *rows, size_t i)
{
    return rows->ending[i].point.at[0];
}

static bool is_evenly_spaced(const struct binned *rows, bool logarithmic)
{
    bool even = true;
    for (size_t b = 2; b < rows->bins; b++) {
        double x[3];
        for (size_t k = 0; k < 3; k++)
            x[k] = value_at(rows, rows->first[b - k]);
        even &= logarithmic ? fabs(log(x[0] / x[1]) / log(x[1] / x[2]) - 1) < 0.01
                            : fabs((x[0] - x[1]) / (x[1] - x[2]) - 1) < 0.01;
    }
    return even;
}

/* Values that differ only by the error of the run count as one. */
static bool are_one_value(const struct binned *rows, size_t i)
{
    const double low = value_at(rows, 0);
    const double range = value_at(rows, rows->count - 1) - low;
    return value_at(rows, i) - value_at(rows, i - 1) <=
           fmin(1e-6 * fabs(value_at(rows, i)), fmax(1e-5 * range, 1e-9 * fabs(low)));
}

/* Gives each distinct value a bin, and returns the fewest rows that any bin has. */
static size_t bin_by_value(struct binned *rows)
{
    size_t fewest = rows->count;
    rows->first[0] = 0;
    rows->bins = 0;
    for (size_t i = 1; i <= rows->count; i++) {
        if (i < rows->count && are_one_value(rows, i))
            continue;
        const size_t count = i - rows->first[rows->bins];
        fewest = count < fewest ? count : fewest;
        rows->first[++rows->bins] = i;
    }
    return fewest;
}

/* Values that repeat, are few or are evenly spaced are taken for a scan, and keep a bin each.
 * Others go into bins of equal width. */
static void find_bins(struct binned *rows, int64_t asked, bool logarithmic)
{
    const double low = value_at(rows, 0);
    const double range = value_at(rows, rows->count - 1) - low;
    rows->scanned = bin_by_value(rows) > 1 || rows->count <= MOST_BINS ||
                    is_evenly_spaced(rows, false) || is_evenly_spaced(rows, true);
    rows->scanned &= !asked || range == 0;
    if (rows->scanned)
        return;
    const double bins =
        asked ? (double)asked : fmin(ceil(sqrt((double)rows->count) / 2), MOST_BINS);
    double latest = -1;
    rows->bins = 0;
    for (size_t i = 0; i < rows->count; i++) {
        const double share = logarithmic ? log(value_at(rows, i) / low) / log1p(range / low)
                                         : (value_at(rows, i) - low) / range;
        const double bin = fmin(floor(share * bins), bins - 1);
        if (bin > latest)
            rows->first[rows->bins++] = i;
        latest = bin;
    }
    rows->first[rows->bins] = rows->count;
}

/* Adds one bin's fraction f, with Wilson's score interval for one standard deviation, which is
 * right at 0 and 1 too. With weights w, n is the number of equal particles that would give the same
 * standard error, sqrt(sum w^2 (I - f)^2) / sum w, where I is 1 for a row with the outcome and else
 * 0. Where that error is zero, n = (sum w)^2 / sum w^2. */
static void add_fraction(const struct ending *ending, size_t count, size_t outcome,
                         struct series *curve, struct series *bars)
{
    double heaviest = 0;
    double sum[2] = {0};
    double squares[2] = {0};
    double offset = 0;
    for (size_t i = 0; i < count; i++)
        heaviest = fmax(heaviest, ending[i].point.weight);
    if (heaviest == 0)
        return;
    for (size_t i = 0; i < count; i++) {
        const double w = ending[i].point.weight / heaviest;
        sum[ending[i].outcome == outcome] += w;
        squares[ending[i].outcome == outcome] += w * w;
        offset += w * (ending[i].point.at[0] - ending->point.at[0]);
    }
    const double total = sum[0] + sum[1];
    const double f = sum[1] / total;
    const double g = sum[0] / total;
    const double spread = squares[1] * g * g + squares[0] * f * f;
    const double n = total * total * (spread > 0 ? f * g / spread : 1 / (squares[0] + squares[1]));
    const double half = sqrt(n * f * g + 0.25);
    const double x = ending->point.at[0] + offset / total;
    series_add(curve, (struct point){.at = {x, f}});
    series_add_bar(bars, x, (n * f + 0.5 - half) / (n + 1), (n * f + 0.5 + half) / (n + 1));
}

static bool add_curve(struct figure *figure, struct panel *panel, const struct binned *rows,
                      size_t outcome, struct series blank)
{
    struct series *curve = figure_add_series(figure, panel, blank, rows->bins);
    struct series *bars = figure_add_bars(figure, panel, curve, rows->bins);
    for (size_t b = 0; bars && b < rows->bins; b++)
        add_fraction(rows->ending + rows->first[b], rows->first[b + 1] - rows->first[b], outcome,
                     curve, bars);
    return bars;
}

/* The boundary between rows i - 1 and i, half-way between their values. It is extrapolated at both
 * ends. */
static double edge_before(const struct binned *rows, size_t i)
{
    if (i == 0 || i == rows->count) {
        const size_t end = i ? i - 1 : 0;
        return 1.5 * value_at(rows, end) - 0.5 * value_at(rows, i ? end - 1 : 1);
    }
    return (value_at(rows, i - 1) + value_at(rows, i)) / 2;
}

static bool add_bands(struct figure *figure, struct panel *panel, const struct binned *rows,
                      size_t outcome, struct series blank)
{
    blank.style = STYLE_AREA;
    struct series *bands = figure_add_series(figure, panel, blank, 2 * rows->count + 2);
    for (size_t i = 0; bands && i <= rows->count; i++) {
        const bool before = i && rows->ending[i - 1].outcome == outcome;
        const bool after = i < rows->count && rows->ending[i].outcome == outcome;
        for (int k = 0; before != after && k < 2; k++)
            series_add(bands, (struct point){.at = {edge_before(rows, i), k ? after : before}});
    }
    return bands;
}

/* Marks the threshold above which every particle has the last row's outcome, such as a cut-off
 * rigidity. Its effective value is that of Cooke et al., "On cosmic-ray cut-off terminology", 1991:
 * the upper threshold, less the total width of that outcome's bands below it. */
static bool mark_threshold(struct figure *figure, struct panel *panel, struct plot_inputs inputs,
                           const struct endings *endings, const struct binned *shown)
{
    const struct binned *rows = shown->whole;
    const uint32_t outcome = rows->ending[rows->count - 1].outcome;
    if (rows->ending->outcome == outcome)
        return true;
    size_t upper = rows->count;
    while (rows->ending[upper - 1].outcome == outcome)
        upper--;
    size_t lower = upper;
    double effective = value_at(rows, upper);
    for (size_t i = upper; i-- > 0;) {
        if (rows->ending[i].outcome == outcome) {
            effective -= edge_before(rows, i + 1) - edge_before(rows, i);
            lower = i;
        }
    }
    for (size_t i = lower - 1; i < upper; i++)
        if (outcome_is_status(&endings->outcome[rows->ending[i].outcome], "done"))
            panel->axis[0].remark = "; the edge depends on the run's end";
    const struct scale scale = axis_units_choose(
        inputs.catalog, panel->axis[0].name,
        fmax(fabs(edge_before(shown, 0)), fabs(edge_before(shown, shown->count))));
    const char *label =
        arena_format(&figure->arena, figure->error, "effective edge %.4g%s%s (%.4g to %.4g)",
                     effective / scale.size, *scale.name ? " " : "", scale.name,
                     value_at(rows, lower) / scale.size, value_at(rows, upper) / scale.size);
    struct series *guide = figure_add_series(
        figure, panel, (struct series){.label = label, .style = STYLE_GUIDE, .colour = COLOUR_DARK},
        2);
    for (int k = 0; guide && k < 2; k++)
        series_add(guide, (struct point){.at = {effective, k ? 1.06 : -0.06}});
    return guide && label;
}

/* Whether a column is known to change along an orbit, and is not a time. */
static bool changes(const struct catalog *catalog, const char *name)
{
    const struct column *column = catalog ? columns_find(&catalog->columns, name) : NULL;
    const struct built_in *built_in = built_in_find(name);
    if (!column && !built_in)
        return false;
    const unsigned needs = column ? column->quantity->all_needs : built_in->needs;
    return !((column ? column->quantity->properties : built_in->properties) & LASTING) &&
           !(needs & (NEEDS_START_TIME | NEEDS_HISTORY | NEEDS_METHOD | NEEDS_ENDING)) &&
           !name_equal(name, "t");
}

/* A remark for the axis's label, where the picture could mislead: the column has the value at the
 * end and not at the start, or other scans or groups are pooled. */
static const char *remark_on(struct figure *figure, const struct catalog *catalog,
                             const char *column, bool has_groups, size_t splitting)
{
    const struct scenario *scenario = catalog ? catalog->scenario : NULL;
    if (changes(catalog, column))
        return arena_format(&figure->arena, figure->error, " at the end, not start_%s", column);
    for (size_t g = 0; scenario && g < scenario->particles.count; g++)
        if (scenario->particles.group[g].scans &&
            scenario->particles.group[g].scans->count > 1 + splitting)
            return ", with the other scans pooled";
    return scenario && scenario->particles.count > 1 && !has_groups
               ? ", with the groups pooled (the column group would part them)"
               : NULL;
}

static bool check_panels(struct figure *figure)
{
    return figure_panel_count(figure) <= MOST_PANELS ||
           error_input(figure->error, NOWHERE,
                       "the picture would have more than %d panels; draw fewer files, choose rows "
                       "with --where or --only, or leave out the column group",
                       MOST_PANELS);
}

static struct series blank_of(const struct outcome *outcome)
{
    return (struct series){.label = outcome_is_status(outcome, "stopped")
                                        ? "stopped (the column stop would say where)"
                                        : outcome->label,
                           .style = STYLE_MARKED_LINE,
                           .colour = outcome->colour};
}

/* With one particle for each value, every fraction is 0 or 1. The outcomes are then drawn as bands,
 * in a panel of their own. */
static bool add_banded(struct figure *figure, struct plot_inputs inputs,
                       const struct endings *endings, const struct binned *rows, struct panel blank)
{
    blank.title = inputs_label(
        figure, inputs, rows->ending->run,
        figure_join(figure, blank.title, split_label(&endings->split, rows->ending->part)));
    struct panel *panel = figure_add_panel(figure, blank);
    for (size_t k = 0; panel && k < endings->outcomes; k++) {
        struct series series = blank_of(&endings->outcome[k]);
        series.pale = k == rows->whole->ending[rows->whole->count - 1].outcome;
        if (endings->outcome[k].shown && !add_bands(figure, panel, rows, k, series))
            return false;
    }
    return panel && mark_threshold(figure, panel, inputs, endings, rows);
}

static bool add_rows(struct figure *figure, struct plot_inputs inputs,
                     const struct endings *endings, const struct binned *rows,
                     struct outcome_panels *panels)
{
    if (rows->scanned && rows->bins == rows->count && rows->count > 1)
        return add_banded(figure, inputs, endings, rows, panels->blank);
    struct ending which = *rows->ending;
    for (which.outcome = 0; which.outcome < endings->outcomes; which.outcome++) {
        if (!endings->outcome[which.outcome].shown)
            continue;
        struct series series = blank_of(&endings->outcome[which.outcome]);
        struct panel *panel = endings_panel(endings, inputs, panels, which, &series);
        if (!panel || !add_curve(figure, panel, rows, which.outcome, series))
            return false;
    }
    return true;
}

static struct binned select_range(const struct binned *whole, struct range range, size_t *first)
{
    struct binned rows = {whole->ending, whole->count, first, .whole = whole};
    for (; rows.count && value_at(&rows, 0) < range.low; rows.count--)
        rows.ending++;
    while (rows.count && value_at(&rows, rows.count - 1) > range.high)
        rows.count--;
    return rows;
}

static bool add_groups(struct figure *figure, struct plot_inputs inputs,
                       const struct endings *endings, const char *column)
{
    const struct ending *ending = endings->ending;
    const bool logarithmic = plot_options_wish(inputs.options, column).scale == SCALE_LOGARITHMIC;
    const struct panel blank = {
        .axis = {{column, .remark = remark_on(figure, inputs.catalog, column,
                                              result_file_has(inputs.file, "group"),
                                              endings->split.required)},
                 {"fraction", .label = endings->weighted ? "fraction of the weight" : NULL}}};
    struct outcome_panels panels = {.blank = blank};
    size_t *first = arena_array(&figure->arena, endings->count + 1, sizeof *first, figure->error);
    for (size_t from = 0, end = 0; first && from < endings->count; from = end) {
        end = endings_block_end(endings, from);
        if (ending->group != ending[endings->count - 1].group &&
            (!from || ending[from - 1].group != ending[from].group)) {
            panels = (struct outcome_panels){.blank = blank};
            panels.blank.title =
                arena_format(&figure->arena, figure->error, "group %u", ending[from].group);
        }
        const struct binned whole = {ending + from, end - from, .first = NULL};
        struct binned rows = select_range(&whole, inputs.options->range, first);
        if (!rows.count)
            continue;
        find_bins(&rows, inputs.options->bins, logarithmic && value_at(&rows, 0) > 0);
        if (!add_rows(figure, inputs, endings, &rows, &panels) || !check_panels(figure))
            return false;
    }
    return first;
}

bool plot_fractions(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    struct endings endings;
    bool ok = endings_read(&endings, figure, inputs, &variant, 1);
    endings_sort(&endings, true);
    ok = ok && add_groups(figure, inputs, &endings, variant);
    endings_free(&endings);
    return ok;
}
