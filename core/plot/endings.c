/* Reads final files, and names and colours their outcomes. */
#include "plot/endings.h"

#include "base/names.h"
#include "base/statuses.h"
#include "plot/point_reader.h"
#include "plot/pooling.h"

#include <stdlib.h>

static const int status_colours[STATUSES] = {
    [LARMOR_STATUS_RUNNING] = COLOUR_GREY, [LARMOR_STATUS_DONE] = COLOUR_GREY,
    [LARMOR_STATUS_STOPPED] = 0,           [LARMOR_STATUS_OUTSIDE] = 1,
    [LARMOR_STATUS_DIVERGED] = 6,
};

int endings_colour_of_stop(size_t index)
{
    static const int colours[] = {0, 3, 2, 4, 5, 7};
    return colours[index % COUNT_OF(colours)];
}

const char *endings_label_of_stop(struct figure *figure, const char *name)
{
    return name[strspn(name, "0123456789")]
               ? name
               : arena_format(&figure->arena, figure->error, "stop %s", name);
}

static bool is_status(const struct result_file *file, size_t column)
{
    bool found = false;
    for (size_t k = LARMOR_STATUS_DONE; k < STATUSES; k++)
        found |= result_file_is(file, column, status_names[k]);
    return found;
}

/* Finds the outcome that a cell of the present row names, and adds it if it is new. */
static bool find_outcome(struct endings *endings, const char *only, struct result_file *file,
                         size_t column, bool is_stop, uint32_t *index)
{
    static const char other_stops[] = "other stops";
    for (*index = 0; *index < endings->outcomes; ++*index)
        if (result_file_is(file, column, endings->outcome[*index].name))
            return true;
    const char *name = other_stops;
    if (is_status(file, column) || endings->named_stops++ < MOST_NAMED_STOPS)
        name = result_file_text(file, column);
    else if (only && result_file_is(file, column, only))
        name = only;
    for (*index = 0; *index < endings->outcomes; ++*index)
        if (endings->outcome[*index].name == name)
            return true;
    const char *label = name && is_stop ? endings_label_of_stop(endings->split.figure, name) : name;
    endings->outcome[endings->outcomes++] = (struct outcome){name, label, is_stop, true, 0, 0};
    return label;
}

static bool read_file(struct endings *endings, struct plot_inputs inputs, uint32_t run,
                      const char *const *names, size_t count)
{
    enum {
        STATUS,
        STOP,
        GROUP
    };
    static const char *const own[] = {"status", "stop", "group"};
    struct figure *figure = endings->split.figure;
    struct result_file *file = &inputs.file[run];
    size_t column[COUNT_OF(own)];
    struct point_reader reader;
    struct pooling pooling;
    for (size_t k = 0; k < COUNT_OF(own); k++)
        column[k] = result_file_column(file, own[k]);
    if (!point_reader_open(&reader, file, names, count, inputs.options->color) ||
        !split_bind(&endings->split, file))
        return false;
    pooling_open(&pooling, file, inputs, &endings->split, names, count);
    endings->weighted |= file->weight_column < file->width;
    while (result_file_next(file)) {
        struct ending ending = {point_reader_read(&reader), .run = run};
        pooling_watch(&pooling);
        const double *at = ending.point.at;
        if (!(fabs(at[0]) + fabs(at[1]) + fabs(at[2]) < LARGEST))
            continue;
        if (column[GROUP] < file->width)
            ending.group =
                (uint32_t)fmin(fmax(result_file_number(file, column[GROUP]), 0), UINT32_MAX);
        const bool is_stop =
            column[STOP] < file->width && result_file_is(file, column[STATUS], "stopped");
        if (!find_outcome(endings, inputs.options->only, file, column[is_stop ? STOP : STATUS],
                          is_stop, &ending.outcome) ||
            !split_find_row(&endings->split, file, &ending.part) ||
            !array_reserve(&endings->ending, &endings->capacity, endings->count + 1, sizeof ending,
                           file->error))
            return false;
        endings->outcome[ending.outcome].count++;
        endings->ending[endings->count++] = ending;
    }
    return !file->failed && point_reader_note(&reader, figure) && pooling_note(&pooling, figure);
}

/* Stops take their colours in the scenario's order, or without a scenario in alphabetical order. */
static int colour_of(const struct endings *endings, const struct outcome *outcome,
                     const struct scenario *scenario)
{
    if (!outcome->is_stop)
        return status_colours[status_find_ending(outcome->name)];
    if (scenario)
        return endings_colour_of_stop(
            name_find(outcome->name, scenario->stops.names, scenario->stops.name_count));
    size_t before = 0;
    for (size_t k = 0; k < endings->outcomes; k++)
        before +=
            endings->outcome[k].is_stop && strcmp(endings->outcome[k].name, outcome->name) < 0;
    return endings_colour_of_stop(before);
}

bool endings_read(struct endings *endings, struct figure *figure, struct plot_inputs inputs,
                  const char *const *names, size_t count)
{
    const char *only = inputs.options->only;
    const char *outcomes[MOST_OUTCOMES];
    bool found = false;
    *endings = (struct endings){.count = 0};
    if (!split_open(&endings->split, figure, inputs, names, count))
        return false;
    for (size_t run = 0; run < inputs.count; run++)
        if (!read_file(endings, inputs, (uint32_t)run, names, count))
            return false;
    split_finish(&endings->split);
    for (size_t i = 0; i < endings->count; i++)
        endings->ending[i].part = endings->split.rank[endings->ending[i].part];
    for (size_t k = 0; k < endings->outcomes; k++) {
        struct outcome *outcome = &endings->outcome[k];
        outcome->colour = colour_of(endings, outcome, inputs.scenario);
        outcome->shown = !only || name_equal(only, outcome->name);
        found |= outcome->shown;
        outcomes[k] = outcome->name;
    }
    if (found || !endings->outcomes)
        return true;
    error_set(figure->error, LARMOR_BAD_INPUT, NOWHERE, "no particle here ends as \"%.60s\"", only);
    name_suggest(figure->error, only, outcomes, endings->outcomes);
    return false;
}

void endings_free(struct endings *endings)
{
    free(endings->ending);
}

static int compare_endings(const void *first, const void *second)
{
    const struct ending *a = first;
    const struct ending *b = second;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->run != b->run)
        return a->run < b->run ? -1 : 1;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return (a->point.at[0] > b->point.at[0]) - (a->point.at[0] < b->point.at[0]);
}

void endings_sort(struct endings *endings, bool by_group)
{
    for (size_t i = 0; !by_group && i < endings->count; i++)
        endings->ending[i].group = 0;
    if (endings->count)
        qsort(endings->ending, endings->count, sizeof *endings->ending, compare_endings);
}

size_t endings_block_end(const struct endings *endings, size_t first)
{
    const struct ending *ending = endings->ending;
    size_t end = first;
    while (end < endings->count && ending[end].group == ending[first].group &&
           ending[end].run == ending[first].run && ending[end].part == ending[first].part)
        end++;
    return end;
}

void endings_hide_done(struct endings *endings, const char *column)
{
    const bool times = name_equal(column, "t") || name_equal(column, "flight_time");
    for (size_t k = 0; times && endings->outcomes > 1 && k < endings->outcomes; k++)
        endings->outcome[k].shown &= !outcome_is_status(&endings->outcome[k], "done");
}

bool endings_note_outcomes(const struct endings *endings)
{
    struct figure *figure = endings->split.figure;
    const char *names = NULL;
    size_t shown = 0;
    for (size_t k = 0; k < endings->outcomes; k++) {
        if (endings->outcome[k].shown) {
            names = figure_join(figure, names, endings->outcome[k].label);
            shown++;
        }
    }
    return endings->outcomes < 2 || !shown ||
           (names &&
            figure_note(figure, shown > 1 ? "the outcomes %s together" : "only the outcome %s",
                        names));
}

struct panel *endings_panel(const struct endings *endings, struct plot_inputs inputs,
                            struct outcome_panels *panels, struct ending which,
                            struct series *series)
{
    struct figure *figure = endings->split.figure;
    const bool apart = endings->split.parts > 1;
    struct panel **panel = &panels->panel[apart ? which.outcome : 0];
    if (!*panel) {
        struct panel blank = panels->blank;
        blank.title = figure_join(figure, blank.title, apart ? series->label : NULL);
        *panel = figure_add_panel(figure, blank);
    }
    series->run = (int)which.run;
    series->shape = apart && series->style != STYLE_MARKED_LINE ? series->run : 0;
    return *panel &&
                   split_style_curve(&endings->split, which.part, inputs, which.run, *panel, series)
               ? *panel
               : NULL;
}
