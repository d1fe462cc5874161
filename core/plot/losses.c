/* From a final file: where particles ended, and when. */
#include "plot/endings.h"
#include "plot/thinner.h"

enum {
    POINTS = 2500
};

bool plot_hits(struct figure *figure, struct sources sources, const char *variant)
{
    (void)variant;
    struct endings endings;
    bool ok = endings_read(&endings, figure, sources, (const char *const[]){"x", "y", "z"});
    for (int k = 1; ok && k <= 2; k++) {
        struct panel *panel = figure_add_panel(
            figure, (struct panel){.axis = {"x", k == 1 ? "y" : "z"}, .equal_axes = true});
        ok = panel && endings_scatter(&endings, figure, panel, sources, (const int[]){0, k, 0});
    }
    endings_free(&endings);
    return ok;
}

/* One run's rows, in the order of their times. */
struct run_rows {
    const struct ending *ending;
    size_t count;
    double start, end; /* the first is NaN if unknown */
    bool backward;
};

static bool has_name(const struct endings *endings, uint32_t outcome, const char *name)
{
    return !endings->outcome[outcome].is_stop && strcmp(endings->outcome[outcome].name, name) == 0;
}

/* The file does not record the start. Nothing is lost by 0 if that comes before the first loss. */
static void find_span(const struct endings *endings, const struct scenario *scenario,
                      struct run_rows *rows)
{
    const double first = rows->ending->point.at[0];
    const double last = rows->ending[rows->count - 1].point.at[0];
    rows->end = (double)NAN;
    for (size_t i = 0; i < rows->count; i++)
        if (has_name(endings, rows->ending[i].outcome, "done"))
            rows->end = rows->ending[i].point.at[0];
    rows->backward = scenario           ? scenario->time.end < scenario->time.start
                     : isnan(rows->end) ? last <= 0
                                        : rows->end < last;
    rows->end = !isnan(rows->end) ? rows->end : rows->backward ? first : last;
    rows->start = scenario                                                   ? scenario->time.start
                  : first == last || (rows->backward ? last < 0 : first > 0) ? 0
                                                                             : (double)NAN;
}

/* `counted` has a bit for each outcome. */
static bool add_staircase(struct figure *figure, const struct run_rows *rows, unsigned counted,
                          struct series series)
{
    struct thinner thinner;
    if (!thinner_create(&thinner, POINTS, figure))
        return false;
    size_t lost = 0;
    thinner_add(&thinner, (struct point){{rows->start, 0}});
    for (size_t i = 0; i < rows->count; i++) {
        const struct ending *ending = &rows->ending[rows->backward ? rows->count - 1 - i : i];
        for (int step = 0; counted >> ending->outcome & 1 && step < 2; step++) {
            lost += (size_t)step;
            thinner_add(&thinner,
                        (struct point){{ending->point.at[0], (double)lost / (double)rows->count}});
        }
    }
    thinner_add(&thinner, (struct point){{rows->end, (double)lost / (double)rows->count}});
    return thinner_finish(&thinner, figure, figure->panels, series);
}

/* One curve for each outcome if the file names its stops, and else one for all. */
static bool add_run(struct figure *figure, struct sources sources, const struct endings *endings,
                    struct run_rows rows)
{
    const size_t run = rows.ending->run;
    const bool apart = source_has(&sources.source[run], "stop");
    unsigned all = 0;
    find_span(endings, sources.scenario, &rows);
    for (uint32_t k = 0; k < endings->outcomes; k++) {
        const struct outcome *outcome = &endings->outcome[k];
        if (!outcome->shown || has_name(endings, k, "done") || has_name(endings, k, "diverged"))
            continue;
        all |= 1U << k;
        figure->panels->axis[1] = apart ? "fraction of the particles" : figure->panels->axis[1];
        if (apart && !add_staircase(figure, &rows, 1U << k,
                                    (struct series){.label = sources_label(figure, sources, run,
                                                                           outcome->label),
                                                    .colour = outcome->colour,
                                                    .pale = run % 2,
                                                    .run = (int)run}))
            return false;
    }
    return (apart && all) ||
           add_staircase(figure, &rows, all,
                         (struct series){.label = sources_label(figure, sources, run, NULL),
                                         .colour = (int)run,
                                         .run = (int)run});
}

static bool accept_stops(struct figure *figure, struct sources sources)
{
    for (size_t k = 0; sources.scenario && k < sources.scenario->stops.count; k++)
        if (!sources.scenario->stops.stop[k].loss && !source_has(sources.source, "stop"))
            return error_input(figure->error, ((struct place){sources.source->path, 1, 0}),
                               "some stops are no loss, and this file does not say which one each "
                               "particle reached; add \"stop\" to output.columns");
    return true;
}

bool plot_lost(struct figure *figure, struct sources sources, const char *variant)
{
    (void)variant;
    struct endings endings;
    bool ok =
        endings_read(&endings, figure, sources, (const char *const[]){"t", NULL, NULL}) &&
        accept_stops(figure, sources) &&
        figure_add_panel(figure, (struct panel){.axis = {"t", "fraction lost"}, .padded = true});
    for (size_t i = 0; i < endings.count; i++)
        endings.ending[i].group = 0;
    endings_sort(&endings);
    for (size_t first = 0, end = 0; ok && first < endings.count; first = end) {
        while (end < endings.count && endings.ending[end].run == endings.ending[first].run)
            end++;
        ok = add_run(figure, sources, &endings,
                     (struct run_rows){endings.ending + first, .count = end - first});
    }
    endings_free(&endings);
    return ok;
}
