/* Reads final files, and names and colours their outcomes. */
#include "plot/endings.h"

#include "base/names.h"
#include "plot/point_reader.h"
#include "plot/pooling.h"

#include <stdlib.h>

static const char *const statuses[] = {"done", "stopped", "outside", "diverged"};
static const int status_colours[] = {COLOUR_GREY, 0, 1, 6};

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

static bool is_status(const struct result_file *source, size_t column)
{
    bool found = false;
    for (size_t k = 0; k < COUNT_OF(statuses); k++)
        found |= source_is(source, column, statuses[k]);
    return found;
}

/* Finds the outcome that a cell of the present row names, and adds it if it is new. */
static bool find_outcome(struct endings *endings, const char *only, struct result_file *source,
                         size_t column, bool is_stop, uint32_t *index)
{
    static const char other_stops[] = "other stops";
    for (*index = 0; *index < endings->outcomes; ++*index)
        if (source_is(source, column, endings->outcome[*index].name))
            return true;
    const char *name = other_stops;
    if (is_status(source, column) || endings->named_stops++ < MOST_NAMED_STOPS)
        name = source_text(source, column);
    else if (only && source_is(source, column, only))
        name = only;
    for (*index = 0; *index < endings->outcomes; ++*index)
        if (endings->outcome[*index].name == name)
            return true;
    const char *label = name && is_stop ? endings_label_of_stop(endings->split.figure, name) : name;
    endings->outcome[endings->outcomes++] = (struct outcome){name, label, is_stop, true, 0, 0};
    return label;
}

static bool read_file(struct endings *endings, struct sources sources, uint32_t run,
                      const char *const *names, size_t count)
{
    enum {
        STATUS,
        STOP,
        GROUP
    };
    static const char *const own[] = {"status", "stop", "group"};
    struct figure *figure = endings->split.figure;
    struct result_file *source = &sources.source[run];
    size_t column[COUNT_OF(own)];
    struct point_reader reader;
    struct pooling pooling;
    for (size_t k = 0; k < COUNT_OF(own); k++)
        column[k] = source_column(source, own[k]);
    if (!point_reader_open(&reader, source, names, count, sources.options->color) ||
        !split_bind(&endings->split, source))
        return false;
    pooling_open(&pooling, source, sources, &endings->split, names, count);
    endings->weighted |= source->weight_column < source->width;
    while (source_next(source)) {
        struct ending ending = {point_reader_read(&reader), .run = run};
        pooling_watch(&pooling);
        const double *at = ending.point.at;
        if (!(fabs(at[0]) + fabs(at[1]) + fabs(at[2]) < LARGEST))
            continue;
        if (column[GROUP] < source->width)
            ending.group =
                (uint32_t)fmin(fmax(source_number(source, column[GROUP]), 0), UINT32_MAX);
        const bool is_stop =
            column[STOP] < source->width && source_is(source, column[STATUS], "stopped");
        if (!find_outcome(endings, sources.options->only, source, column[is_stop ? STOP : STATUS],
                          is_stop, &ending.outcome) ||
            !split_find_row(&endings->split, source, &ending.part) ||
            !array_reserve(&endings->ending, &endings->capacity, endings->count + 1, sizeof ending,
                           source->error))
            return false;
        endings->outcome[ending.outcome].count++;
        endings->ending[endings->count++] = ending;
    }
    return !source->failed && point_reader_note(&reader, figure) && pooling_note(&pooling, figure);
}

/* Stops are in the scenario's order, or without one in that of their names. */
static int colour_of(const struct endings *endings, const struct outcome *outcome,
                     const struct scenario *scenario)
{
    if (!outcome->is_stop)
        return status_colours[name_find(outcome->name, statuses, COUNT_OF(statuses)) %
                              COUNT_OF(statuses)];
    if (scenario)
        return endings_colour_of_stop(
            name_find(outcome->name, scenario->stops.names, scenario->stops.name_count));
    size_t before = 0;
    for (size_t k = 0; k < endings->outcomes; k++)
        before +=
            endings->outcome[k].is_stop && strcmp(endings->outcome[k].name, outcome->name) < 0;
    return endings_colour_of_stop(before);
}

bool endings_read(struct endings *endings, struct figure *figure, struct sources sources,
                  const char *const *names, size_t count)
{
    const char *only = sources.options->only;
    const char *outcomes[MOST_OUTCOMES];
    bool found = false;
    *endings = (struct endings){.count = 0};
    if (!split_open(&endings->split, figure, sources, names, count))
        return false;
    for (size_t run = 0; run < sources.count; run++)
        if (!read_file(endings, sources, (uint32_t)run, names, count))
            return false;
    split_finish(&endings->split);
    for (size_t i = 0; i < endings->count; i++)
        endings->ending[i].part = endings->split.rank[endings->ending[i].part];
    for (size_t k = 0; k < endings->outcomes; k++) {
        struct outcome *outcome = &endings->outcome[k];
        outcome->colour = colour_of(endings, outcome, sources.scenario);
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

size_t endings_stretch(const struct endings *endings, size_t first)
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

struct panel *endings_panel(const struct endings *endings, struct sources sources,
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
    return *panel && split_style_curve(&endings->split, which.part, sources, which.run, *panel,
                                       series)
               ? *panel
               : NULL;
}
