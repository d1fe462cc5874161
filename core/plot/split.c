/* Finds each row's part, and names and colours the parts. */
#include "plot/split.h"

#include "base/names.h"
#include "plot/axis_units.h"

enum {
    MOST_LISTED = 4 * COLOURS /* the most curves that a key lists */
};

struct part {
    double number[MOST_SPLITTING];    /* NaN for a text, and where a file lacks the column */
    const char *text[MOST_SPLITTING]; /* or NULL */
    uint32_t found;
};

/* Without a scenario, a sweep's column is known by the dots in its name. */
bool column_is_swept(struct plot_inputs inputs, const char *name)
{
    for (size_t k = 0; inputs.scenario && k < inputs.scenario->sweep.count; k++)
        if (name_equal(inputs.scenario->sweep.swept[k].name, name))
            return true;
    return strchr(name, '.');
}

bool split_create(struct split *split, struct figure *figure, const struct catalog *catalog)
{
    *split = (struct split){
        figure, catalog,
        .part = arena_array(&figure->arena, MOST_PARTS, sizeof *split->part, figure->error),
        .rank = arena_array(&figure->arena, MOST_PARTS, sizeof *split->rank, figure->error)};
    return split->part && split->rank;
}

bool split_add_column(struct split *split, const char *name)
{
    if (name_find(name, split->name, split->columns) < split->columns)
        return true;
    if (split->columns == MOST_SPLITTING)
        return error_input(split->figure->error, NOWHERE,
                           "more than %d columns tell the curves apart; draw a file with fewer",
                           MOST_SPLITTING);
    split->name[split->columns++] = name;
    return true;
}

bool split_open(struct split *split, struct figure *figure, struct plot_inputs inputs,
                const char *const *axes, size_t count)
{
    const struct plot_options *options = inputs.options;
    const bool pooled = options->color || (options->by_given && !options->by_count);
    bool ok = split_create(split, figure, inputs.catalog);
    for (size_t k = 0; ok && k < options->by_count; k++)
        ok = split_add_column(split, options->by[k]);
    split->required = split->columns;
    for (const struct result_file *file = inputs.file; file < inputs.file + inputs.count; file++) {
        for (size_t k = 0; ok && k < file->width; k++) {
            const char *name = file->names[k];
            if (column_is_swept(inputs, name) && name_find(name, axes, count) == count &&
                !plot_options_fixes_column(options, name) &&
                !(options->color && name_equal(options->color, name)))
                ok =
                    pooled ? figure_note(figure, NOTE_POOLED, name) : split_add_column(split, name);
        }
    }
    return ok;
}

bool split_bind(struct split *split, struct result_file *file)
{
    for (size_t k = 0; k < split->columns; k++) {
        split->present[k] = k < split->required || result_file_has(file, split->name[k]);
        if (split->present[k] && !result_file_find_value(file, split->name[k], &split->value[k]))
            return false;
    }
    return true;
}

/* Numbers come before texts. */
static int compare(const struct split *split, const struct part *a, const struct part *b)
{
    for (size_t k = 0; k < split->columns; k++) {
        const double x = a->number[k];
        const double y = b->number[k];
        const int order = isnan(x) && isnan(y)
                              ? strcmp(a->text[k] ? a->text[k] : "", b->text[k] ? b->text[k] : "")
                          : isnan(x) || isnan(y)                ? (isnan(x) ? 1 : -1)
                          : fabs(x - y) <= SAME_VALUE * fabs(x) ? 0
                                                                : (x > y) - (x < y);
        if (order)
            return order;
    }
    return 0;
}

static bool find(struct split *split, struct part *part, uint32_t *found)
{
    struct figure *figure = split->figure;
    size_t low = 0;
    for (size_t high = split->parts; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const int order = compare(split, part, &split->part[middle]);
        *found = split->part[middle].found;
        if (!order)
            return true;
        low = order > 0 ? middle + 1 : low;
        high = order > 0 ? high : middle;
    }
    if (split->parts == MOST_PARTS)
        return error_input(figure->error, NOWHERE,
                           "\"%.60s\" has more than %d values, too many for a curve each; choose "
                           "some with --where, or use --color",
                           split->name[0], MOST_PARTS);
    for (size_t k = 0; k < split->columns; k++) {
        const char *text = part->text[k];
        part->text[k] = text ? arena_text(&figure->arena, text, figure->error) : NULL;
        if (text && !part->text[k])
            return false;
    }
    *found = part->found = (uint32_t)split->parts;
    memmove(split->part + low + 1, split->part + low, (split->parts++ - low) * sizeof *part);
    split->part[low] = *part;
    return true;
}

bool split_find_row(struct split *split, struct result_file *file, uint32_t *found)
{
    enum {
        LONGEST = 200
    };
    char texts[MOST_SPLITTING][LONGEST];
    struct part part;
    *found = 0;
    if (!split->columns)
        return true;
    for (size_t k = 0; k < split->columns; k++) {
        const struct result_value *value = &split->value[k];
        part.number[k] = !split->present[k] ? (double)NAN
                         : value->combine   ? result_file_value(file, value)
                                            : result_file_number_if_any(file, value->column[0]);
        part.text[k] = NULL;
        if (split->present[k] && !value->combine && isnan(part.number[k]))
            part.text[k] = result_file_copy_text(file, value->column[0], texts[k], LONGEST);
    }
    return find(split, &part, found);
}

bool split_find_numbers(struct split *split, const double *numbers, uint32_t *found)
{
    *found = 0;
    if (!split->columns)
        return true;
    struct part part = {.found = 0};
    memcpy(part.number, numbers, split->columns * sizeof *numbers);
    return find(split, &part, found);
}

void split_finish(struct split *split)
{
    split->parts += !split->parts;
    for (size_t p = 0; p < split->parts; p++)
        split->rank[split->part[p].found] = (uint32_t)p;
}

/* Whether a column tells any two parts apart. */
static bool varies(const struct split *split, size_t k)
{
    const struct part *first = split->part;
    for (const struct part *part = first; part < first + split->parts; part++)
        if (isnan(part->number[k]) != isnan(first->number[k]) ||
            fabs(part->number[k] - first->number[k]) > SAME_VALUE * fabs(first->number[k]) ||
            (part->text[k] && first->text[k] && strcmp(part->text[k], first->text[k]) != 0))
            return true;
    return false;
}

/* "name = value unit", with enough digits to tell the value from the nearest other one. */
static const char *describe_number(const struct split *split, size_t k, double value)
{
    double largest = 0;
    double gap = HUGE_VAL;
    for (const struct part *part = split->part; part < split->part + split->parts; part++) {
        const double apart = fabs(part->number[k] - value);
        largest = fmax(largest, fabs(part->number[k]));
        gap = apart > SAME_VALUE * fabs(value) ? fmin(gap, apart) : gap;
    }
    const struct scale scale = axis_units_choose(split->catalog, split->name[k], largest);
    const int digits = (int)fmax(5, ceil(log10(fabs(value) / gap)) + 2);
    return arena_format(&split->figure->arena, split->figure->error, "%s = %.*g%s%s",
                        split->name[k], digits, value / scale.size, *scale.name ? " " : "",
                        scale.name);
}

const char *split_describe(const struct split *split, size_t part, size_t column)
{
    const char *text = split->part[part].text[column];
    return !text   ? describe_number(split, column, split->part[part].number[column])
           : *text ? text
                   : arena_format(&split->figure->arena, split->figure->error, "no %s",
                                  split->name[column]);
}

const char *split_label(const struct split *split, size_t part)
{
    const char *label = NULL;
    for (size_t k = 0; k < split->columns; k++)
        if (varies(split, k) && (split->part[part].text[k] || !isnan(split->part[part].number[k])))
            label = figure_join(split->figure, label, split_describe(split, part, k));
    return label;
}

/* The one column that tells the parts apart, if that has only numbers; else `columns`. */
static size_t column_for_bar(const struct split *split)
{
    size_t chosen = split->columns;
    for (size_t k = 0; k < split->columns; k++) {
        if (!varies(split, k))
            continue;
        if (chosen < split->columns || isnan(split->part[split->parts - 1].number[k]))
            return split->columns;
        chosen = k;
    }
    return chosen;
}

bool split_style(const struct split *split, size_t part, struct panel *panel, struct series *series)
{
    if (split->parts < 2)
        return true;
    const size_t k = split->parts > COLOURS ? column_for_bar(split) : split->columns;
    series->pale = false;
    series->label = NULL;
    if (k < split->columns) {
        panel->axis[SHADE].name = split->name[k];
        series->colour = COLOUR_OF_SERIES;
        series->shade = split->part[part].number[k];
        return true;
    }
    series->colour = (int)(part % COLOURS);
    series->shape = (int)(part / COLOURS) + series->shape * (int)((split->parts - 1) / COLOURS + 1);
    series->label = split_label(split, part);
    return split->parts <= MOST_LISTED ||
           error_input(split->figure->error, NOWHERE,
                       "the picture would have %zu curves, and its key holds %d; choose some with "
                       "--where, as in --where %.60s=VALUE",
                       split->parts, MOST_LISTED, split->name[0]);
}

bool split_style_curve(const struct split *split, size_t part, struct plot_inputs inputs,
                       size_t run, struct panel *panel, struct series *series)
{
    if (!split_style(split, part, panel, series))
        return false;
    if (!series_is_shaded(series) || !part)
        series->label = inputs_label(split->figure, inputs, run, series->label);
    return true;
}

bool split_fits_panels(const struct split *split, size_t files)
{
    if (split->parts * files <= MOST_PANELS)
        return true;
    error_set(split->figure->error, LARMOR_BAD_INPUT, NOWHERE,
              "the picture would have %zu panels, and the limit is %d; ", split->parts * files,
              MOST_PANELS);
    if (split->parts > 1)
        error_append(split->figure->error, "choose some with --where %.60s=LOW,HIGH",
                     split->name[0]);
    else
        error_append(split->figure->error, "draw fewer files");
    return false;
}
