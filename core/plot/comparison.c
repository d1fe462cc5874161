/* Pictures of the table that `larmor compare` prints. */
#include "plot/kinds.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ORDER = 16,
    GUIDE_PARTS = 24 /* segments in a slope guide, which is curved on linear axes */
};

/* A row of the table, with the title of its panel and the label of its curve. */
struct entry {
    const char *panel, *curve;
    struct point point;
    double order;
    bool drawn;
};

struct entries {
    struct entry *entry;
    size_t count, capacity;
    const char *bottom, *side; /* the names of the axes */
    const char *bottom_label;  /* NULL for its name */
    bool linear[2];
};

/* The columns of the table that are read. */
enum {
    METHOD,
    STEP,
    ERROR,
    SECONDS,
    ORDER
};

/* "key = value, ..." for the columns from `first` to before `end`, except `skipped`. */
static const char *describe(struct result_file *file, size_t first, size_t end, size_t skipped)
{
    const char *text = "";
    for (size_t k = first; text && k < end; k++) {
        const char *value = k == skipped ? NULL : result_file_text(file, k);
        if (value)
            text = arena_format(file->arena, file->error, "%s%s%s = %s", text, *text ? ", " : "",
                                file->names[k], value);
    }
    return text;
}

static const char *name_column(struct result_file *file)
{
    return result_file_has(file, "label") ? "label" : "method";
}

/* The number in a cell such as "5 mm", in SI. A varied key's value may carry a unit. */
static double leading_number(struct result_file *file, size_t column)
{
    double value = (double)NAN;
    const char *text = result_file_text(file, column);
    const char *end = text ? number_scan(text, '.', &value) : NULL;
    if (!end)
        return result_file_number(file, column);
    end += strspn(end, " ");
    struct unit unit;
    return unit_parse(end, strlen(end), &unit) == UNIT_KNOWN ? unit_apply(&unit, value) : value;
}

/* Sets apart a row that has a tolerance in place of a step: in a panel of its own if each step has
 * one, and else on a curve of its own. */
static void mark_tolerance(struct entries *entries, struct entry *entry, struct result_file *file,
                           double tolerance, const char *variant)
{
    if (!*variant) {
        const char *after_step = strchr(entry->panel, ',');
        entry->panel = arena_format(file->arena, file->error, "tolerance = %g%s", tolerance,
                                    after_step ? after_step : "");
        return;
    }
    entry->curve = arena_format(file->arena, file->error, "%s, by tolerance", entry->curve);
    if (strcmp(variant, "step") == 0) {
        entry->point.at[0] = tolerance;
        entry->order = 1;
        entries->bottom_label = "step or tolerance";
    }
}

/* NaN for a row with a fixed step, and in a table that lacks the column. */
static double tolerance_of(struct result_file *file)
{
    const size_t column = result_file_column(file, "tolerance");
    return column < file->width ? result_file_number(file, column) : (double)NAN;
}

static bool add_entry(struct entries *entries, struct entry entry, struct result_file *file,
                      bool name_file)
{
    if (entries->count == LIMIT_COMBINATIONS)
        return error_input(file->error, result_file_place(file),
                           "there are more than the limit of %d rows; draw fewer",
                           LIMIT_COMBINATIONS);
    if (entry.curve && name_file)
        entry.curve = arena_format(file->arena, file->error, "%s: %s", file->path, entry.curve);
    if (!entry.panel || !entry.curve ||
        !array_reserve(&entries->entry, &entries->capacity, entries->count + 1, sizeof entry,
                       file->error))
        return false;
    entries->entry[entries->count++] = entry;
    return true;
}

/* Reads the rows for a picture of one column against another. If a varied key is on an axis, each
 * curve follows that key at one step. Otherwise each curve follows the steps. */
static bool read_columns(struct entries *entries, struct result_file *file, bool name_file)
{
    enum {
        BOTTOM = ERROR + 1,
        SIDE
    };
    const char *const names[] = {name_column(file), "step", "error", entries->bottom,
                                 entries->side};
    size_t column[COUNT_OF(names)];
    if (!result_file_columns(file, names, COUNT_OF(names), column,
                             "the CSV that `larmor compare` prints, with that column"))
        return false;
    size_t key = SIZE_MAX;
    for (size_t k = SIDE; k >= BOTTOM; k--)
        key = column[k] > column[STEP] && column[k] < column[ERROR] ? column[k] : key;
    while (result_file_next(file)) {
        const double tolerance = tolerance_of(file);
        const bool adaptive = tolerance > 0;
        struct entry entry = {describe(file, column[STEP] + 1, column[ERROR], key),
                              result_file_text(file, column[METHOD]),
                              .point = {.at = {leading_number(file, column[BOTTOM]),
                                               leading_number(file, column[SIDE])}}};
        if (entry.curve && key != SIZE_MAX)
            entry.curve = arena_format(
                file->arena, file->error, "%s, %s %g", entry.curve, adaptive ? "tolerance" : "step",
                adaptive ? tolerance : result_file_number(file, column[STEP]));
        else if (entry.curve && adaptive)
            entry.curve = arena_format(file->arena, file->error, "%s, by tolerance", entry.curve);
        if (!add_entry(entries, entry, file, name_file))
            return false;
    }
    return !file->failed;
}

static bool read_entries(struct entries *entries, struct result_file *file, const char *variant,
                         bool name_file)
{
    const char *const names[] = {name_column(file), "step", "error", "seconds", "order"};
    size_t column[COUNT_OF(names)];
    const bool has_order = result_file_has(file, "order");
    if (!result_file_columns(file, names, COUNT_OF(names) - !has_order, column,
                             "the CSV that `larmor compare` prints"))
        return false;
    const size_t varied = column[STEP] + 1; /* the varied keys stand between step and error */
    const bool against_key = !*variant;
    if (against_key && varied >= column[ERROR])
        return error_input(file->error, ((struct place){file->path, 1, 0}),
                           "nothing is varied in this table; add \"vary\", or use --kind cost");
    const size_t bottom =
        against_key ? varied : column[strcmp(variant, "step") == 0 ? STEP : SECONDS];
    const size_t side = column[against_key ? SECONDS : ERROR];
    entries->bottom = file->names[bottom];
    entries->side = against_key ? "seconds" : "error";
    while (result_file_next(file)) {
        struct entry entry = {
            .panel = describe(file, against_key ? column[STEP] : varied, column[ERROR], bottom),
            .curve = result_file_text(file, column[METHOD]),
            .point = {.at = {against_key ? leading_number(file, bottom)
                                         : result_file_number(file, bottom),
                             result_file_number(file, side)}},
            .order = has_order ? result_file_number(file, column[ORDER]) : 0,
        };
        const double tolerance = tolerance_of(file);
        if (entry.panel && entry.curve && tolerance > 0)
            mark_tolerance(entries, &entry, file, tolerance, variant);
        if (!add_entry(entries, entry, file, name_file))
            return false;
    }
    return !file->failed;
}

/* A dashed line of this slope, a little below the curve at its longest step. */
static bool add_guide(struct figure *figure, struct panel *panel, const struct series *curve,
                      int order)
{
    struct point top = {.at = {0}};
    double shortest = HUGE_VAL;
    double lowest = HUGE_VAL;
    for (const struct point *point = curve->points; point < curve->points + curve->count; point++) {
        if (point->at[0] <= 0 || point->at[1] <= 0)
            continue;
        top = point->at[0] > top.at[0] ? *point : top;
        shortest = fmin(shortest, point->at[0]);
        lowest = fmin(lowest, point->at[1]);
    }
    if (!(shortest < top.at[0]))
        return true;
    /* The guide ends at the height where the curve levels off at round-off. */
    const double end = fmax(shortest, top.at[0] * pow(lowest / top.at[1], 1.0 / order));
    const char *label = arena_format(&figure->arena, figure->error, "slope %d", order);
    struct series *guide = figure_add_series(
        figure, panel,
        (struct series){.label = label, .style = STYLE_GUIDE, .colour = curve->colour},
        GUIDE_PARTS + 1);
    for (int n = 0; guide && n <= GUIDE_PARTS; n++) {
        const double share = pow(end / top.at[0], (double)n / (double)GUIDE_PARTS);
        series_add(guide,
                   (struct point){.at = {share * top.at[0], top.at[1] / 3 * pow(share, order)}});
    }
    return guide;
}

/* Draws every entry of the panel that entry `first` belongs to. */
static bool add_panel(struct figure *figure, struct entries *entries, size_t first,
                      const char *variant)
{
    const char *title = entries->entry[first].panel;
    struct panel *panel = figure_add_panel(
        figure, (struct panel){.title = title,
                               .axis = {{entries->bottom, entries->bottom_label,
                                         .logarithmic = !entries->linear[0]},
                                        {entries->side, .logarithmic = !entries->linear[1]}}});
    const struct series *of_order[MOST_ORDER + 1] = {NULL};
    int colour = 0;
    for (size_t i = first; panel && i < entries->count; i++) {
        const struct entry *head = &entries->entry[i];
        if (head->drawn || strcmp(head->panel, title) != 0)
            continue;
        struct series *curve = figure_add_series(
            figure, panel,
            (struct series){.label = head->curve, .style = STYLE_MARKED_LINE, .colour = colour++},
            entries->count - i);
        if (!curve)
            return false;
        for (struct entry *entry = &entries->entry[i]; entry < entries->entry + entries->count;
             entry++) {
            if (strcmp(entry->panel, title) == 0 && strcmp(entry->curve, head->curve) == 0) {
                series_add(curve, entry->point);
                entry->drawn = true;
            }
        }
        if (head->order >= 1 && head->order <= (double)MOST_ORDER && curve->count > 1)
            of_order[(int)head->order] = curve;
    }
    for (int order = 1; order <= MOST_ORDER && strcmp(variant, "step") == 0; order++)
        if (of_order[order] && !add_guide(figure, panel, of_order[order], order))
            return false;
    return panel;
}

/* Draws the entries if `ok`, and frees them in any case. */
static bool add_panels(struct figure *figure, struct entries *entries, const char *variant, bool ok)
{
    for (size_t i = 0, panels = 0; ok && i < entries->count; i++)
        if (!entries->entry[i].drawn)
            ok = ++panels <= MOST_PANELS
                     ? add_panel(figure, entries, i, variant)
                     : error_input(figure->error, NOWHERE,
                                   "the picture would have more than %d panels; vary fewer values",
                                   MOST_PANELS);
    free(entries->entry);
    return ok;
}

bool plot_comparison(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    struct entries entries = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = read_entries(&entries, &inputs.file[i], variant, inputs.count > 1);
    return add_panels(figure, &entries, variant, ok);
}

/* An axis is logarithmic if its values are positive, and far apart. */
bool plot_compared_columns(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    const char *axes[2];
    if (!variant_columns(figure, variant, axes))
        return false;
    struct entries entries = {.bottom = axes[0], .side = axes[1]};
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = read_columns(&entries, &inputs.file[i], inputs.count > 1);
    for (size_t k = 0; k < 2; k++) {
        struct range range = EMPTY_RANGE;
        for (size_t i = 0; i < entries.count; i++)
            range = range_with(range, entries.entry[i].point.at[k]);
        entries.linear[k] = !(range.low > 0 && range.high > 20 * range.low);
    }
    return add_panels(figure, &entries, "", ok);
}
