/* From a file of statistics: one column against another, with its errors. The columns before
 * `count` are the keys, and those that are not on an axis tell the curves apart. */
#include "plot/axis_bins.h"
#include "plot/split.h"

#include "base/names.h"

#include <stdlib.h>

struct entry {
    double at[2], error[2];
    double key; /* the value of `along`, which orders the points of a curve */
    uint32_t run, part, word;
};

struct entries {
    const char *name[2];
    const char *along; /* the key that runs along each curve */
    struct split split;
    struct split words; /* the distinct texts on the horizontal axis, if it has texts */
    bool has_words;
    struct entry *entry;
    size_t count, capacity;
};

static bool is_text(const char *name)
{
    return name_equal(name, "stop") || name_equal(name, "status");
}

static bool is_asked_for(const struct plot_options *options, const char *name)
{
    return plot_options_fixes_column(options, name) ||
           name_find(name, options->by, options->by_count) < options->by_count;
}

/* The key for the horizontal axis: the first with numbers, or else the first with names, and only
 * failing those a key that --by or --where names. NULL if there is no key. */
static const char *key_along(struct plot_inputs inputs)
{
    const struct result_file *file = inputs.file;
    const char *chosen = NULL;
    int best = 0;
    for (size_t k = 0; k < result_file_column(file, "count"); k++) {
        const char *name = file->names[k];
        const int merit = is_asked_for(inputs.options, name)           ? 1
                          : is_text(name) || name_equal(name, "group") ? 2
                                                                       : 3;
        chosen = merit > best ? name : chosen;
        best = merit > best ? merit : best;
    }
    return chosen;
}

static bool choose_columns(struct entries *entries, struct figure *figure,
                           struct plot_inputs inputs, const char *variant)
{
    const struct result_file *file = inputs.file;
    const size_t keys = result_file_column(file, "count");
    entries->along = entries->name[0] = key_along(inputs);
    entries->name[1] = "fraction";
    if (*variant && !variant_columns(figure, variant, entries->name))
        return false;
    if (!entries->name[0])
        return error_input(figure->error, ((struct place){file->path, 1, 0}),
                           "these statistics are of all the particles together, so there is no "
                           "curve; give them a \"by\", or name two columns as in mean_x:mean_y");
    if (inputs.options->by_given && !inputs.options->by_count)
        return error_input(figure->error, NOWHERE,
                           "rows of statistics cannot be pooled; remove --by none, or run with a "
                           "shorter \"by\"");
    for (int k = 2; k-- > 0;)
        if (result_file_column(file, entries->name[k]) < keys)
            entries->along = entries->name[k];
    entries->has_words = is_text(entries->name[0]);
    if (entries->along && is_text(entries->along) && !entries->has_words)
        entries->along = NULL;
    bool ok = split_create(&entries->split, figure, inputs.catalog) &&
              split_create(&entries->words, figure, NULL) &&
              (!entries->has_words || split_add_column(&entries->words, entries->name[0]));
    for (size_t k = 0; ok && k < inputs.options->by_count; k++)
        ok = split_add_column(&entries->split, inputs.options->by[k]);
    entries->split.required = entries->split.columns;
    entries->words.required = entries->words.columns;
    for (file = inputs.file; file < inputs.file + inputs.count; file++)
        for (size_t k = 0; ok && k < result_file_column(file, "count"); k++)
            if (!entries->along || !name_equal(file->names[k], entries->along))
                ok = split_add_column(&entries->split, file->names[k]);
    return ok;
}

static bool read_file(struct entries *entries, struct result_file *file, uint32_t run)
{
    const char *const names[] = {entries->name[0], entries->name[1], entries->along};
    size_t column[COUNT_OF(names)];
    const size_t errors[] = {result_file_error_column(file, names[0]),
                             result_file_error_column(file, names[1])};
    if (!result_file_columns(file, names, entries->along ? 3 : 2, column,
                             "statistics that have it; see output.statistics") ||
        !split_bind(&entries->split, file) || !split_bind(&entries->words, file))
        return false;
    while (result_file_next(file)) {
        struct entry entry = {.run = run};
        for (int k = entries->has_words; k < 2; k++) {
            entry.at[k] = result_file_number(file, column[k]);
            entry.error[k] = errors[k] < file->width ? result_file_number(file, errors[k]) : 0;
        }
        entry.key = entries->along && !entries->has_words ? result_file_number(file, column[2]) : 0;
        if (!split_find_row(&entries->split, file, &entry.part) ||
            !split_find_row(&entries->words, file, &entry.word) ||
            !array_reserve(&entries->entry, &entries->capacity, entries->count + 1, sizeof entry,
                           file->error))
            return false;
        entry.key = isnan(entry.key) ? HUGE_VAL : entry.key;
        entries->entry[entries->count++] = entry;
    }
    return !file->failed;
}

static int compare_entries(const void *first, const void *second)
{
    const struct entry *a = first;
    const struct entry *b = second;
    if (a->run != b->run)
        return a->run < b->run ? -1 : 1;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return (a->key > b->key) - (a->key < b->key);
}

/* A line is broken where a value is missing, as is the mean of no particles. */
static bool add_curve(struct plot_inputs inputs, const struct entries *entries,
                      const struct entry *entry, size_t count)
{
    struct figure *figure = entries->split.figure;
    struct series blank = {.style = entries->has_words ? STYLE_MARKS : STYLE_MARKED_LINE,
                           .colour = entries->split.parts > 1 ? 0 : (int)entry->run,
                           .run = (int)entry->run};
    if (!split_style_curve(&entries->split, entry->part, inputs, entry->run, figure->panels,
                           &blank))
        return false;
    struct series *curve = figure_add_series(figure, figure->panels, blank, count);
    struct series *bars = figure_add_bars(figure, figure->panels, curve, 2 * count);
    for (; bars && count; count--, entry++) {
        const double x = entry->at[0];
        const double y = entry->at[1];
        if (isnan(x + y)) {
            if (curve->count)
                series_break(curve);
            continue;
        }
        series_add(curve, (struct point){.at = {x, y}});
        if (entry->error[1] > 0)
            series_add_bar(bars, x, y - entry->error[1], y + entry->error[1]);
        if (entry->error[0] > 0) {
            series_add(bars, (struct point){.at = {x - entry->error[0], y}});
            series_add(bars, (struct point){.at = {x + entry->error[0], y}});
            series_break(bars);
        }
    }
    return bars;
}

static bool add_panel(struct figure *figure, struct plot_inputs inputs, struct entries *entries)
{
    struct panel blank = {.axis = {{.name = entries->name[0]}, {.name = entries->name[1]}}};
    const char **words =
        arena_array(&figure->arena, entries->words.parts + 1, sizeof *words, figure->error);
    split_finish(&entries->split);
    split_finish(&entries->words);
    for (size_t k = 0; words && entries->has_words && k < entries->words.parts; k++) {
        words[k] = split_describe(&entries->words, k, 0);
        blank.axis[0].words = words;
        blank.axis[0].word_count = k + 1;
        if (!words[k])
            return false;
    }
    for (struct entry *entry = entries->entry; entry < entries->entry + entries->count; entry++) {
        entry->part = entries->split.rank[entry->part];
        entry->at[0] = entries->has_words ? entries->words.rank[entry->word] : entry->at[0];
    }
    struct distinct bottom = {.count = 0};
    bool ok = words;
    for (size_t i = 0; ok && i < entries->count; i++)
        ok = isnan(entries->entry[i].at[0]) ||
             distinct_add(&bottom, entries->entry[i].at[0], figure->error);
    blank.axis[0].logarithmic = spacing_of(bottom.value, bottom.count) == SPACING_LOGARITHMIC;
    free(bottom.value);
    qsort(entries->entry, entries->count, sizeof *entries->entry, compare_entries);
    ok = ok && figure_add_panel(figure, blank);
    for (size_t first = 0, end = 0; ok && first < entries->count; first = end) {
        const struct entry *entry = &entries->entry[first];
        while (end < entries->count && entries->entry[end].run == entry->run &&
               entries->entry[end].part == entry->part)
            end++;
        ok = add_curve(inputs, entries, entry, end - first);
    }
    return ok;
}

bool plot_statistics(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    struct entries entries = {.count = 0};
    bool ok = choose_columns(&entries, figure, inputs, variant);
    for (size_t run = 0; ok && run < inputs.count; run++)
        ok = read_file(&entries, &inputs.file[run], (uint32_t)run);
    ok = ok && (!entries.count || add_panel(figure, inputs, &entries));
    free(entries.entry);
    return ok;
}
