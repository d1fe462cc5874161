/* From a final file: where particles were lost, and when. */
#include "plot/kinds.h"
#include "plot/thinner.h"

#include <math.h>
#include <stdlib.h>

enum {
    POINTS = 10000
};

#define FINAL_FILE "a final file (output.final)"

static bool add_hits(struct figure *figure, struct panel *const *panels, struct source *source,
                     const char *file, int *colour)
{
    static const char *const names[] = {"x", "y", "z", "status"};
    static const char *const statuses[] = {"done", "stopped", "outside", "diverged"};
    size_t column[COUNT_OF(names)];
    struct thinner thinner[COUNT_OF(statuses)];
    if (!source_columns(source, names, COUNT_OF(names), column, FINAL_FILE))
        return false;
    for (size_t k = 0; k < COUNT_OF(statuses); k++)
        if (!thinner_create(&thinner[k], POINTS, figure))
            return false;
    while (source_next(source))
        for (size_t k = 0; k < COUNT_OF(statuses); k++)
            if (source_is(source, column[3], statuses[k]))
                thinner_add(&thinner[k], (struct point){{source_number(source, column[0]),
                                                         source_number(source, column[1]),
                                                         source_number(source, column[2])}});
    for (size_t k = 0; k < COUNT_OF(statuses); k++) {
        if (!thinner[k].seen)
            continue;
        const struct series series = {
            .label = file ? arena_format(&figure->arena, figure->error, "%s, %s", file, statuses[k])
                          : statuses[k],
            .style = STYLE_DOTS,
            .colour = k ? (*colour)++ : COLOUR_GREY};
        struct series *side = thinner_finish(&thinner[k], figure, panels[1], series);
        if (!side || !thinner_finish(&thinner[k], figure, panels[0], series))
            return false;
        for (size_t i = 0; i < side->count; i++)
            side->points[i].at[1] = side->points[i].at[2];
    }
    return !source->failed;
}

bool plot_hits(struct figure *figure, struct sources sources, const char *variant)
{
    (void)variant;
    struct panel *panels[2];
    for (size_t k = 0; k < 2; k++)
        panels[k] = figure_add_panel(
            figure, (struct panel){.axis = {"x", k ? "z" : "y"}, .equal_axes = true});
    bool ok = panels[0] && panels[1];
    int colour = 0;
    for (size_t i = 0; ok && i < sources.count; i++)
        ok = add_hits(figure, panels, &sources.source[i],
                      sources.count > 1 ? sources.source[i].path : NULL, &colour);
    return ok;
}

struct losses {
    double *times;
    size_t count, capacity;
    size_t particles;
    double end; /* of the run, or NaN if no particle got there */
};

static bool read_losses(struct losses *losses, struct source *source)
{
    static const char *const names[] = {"t", "status"};
    size_t column[COUNT_OF(names)];
    if (!source_columns(source, names, COUNT_OF(names), column, FINAL_FILE))
        return false;
    for (; source_next(source); losses->particles++) {
        const double t = source_number(source, column[0]);
        if (source_is(source, column[1], "done"))
            losses->end = t;
        if (isnan(t) ||
            !(source_is(source, column[1], "stopped") || source_is(source, column[1], "outside")))
            continue;
        if (!array_reserve(&losses->times, &losses->capacity, losses->count + 1, sizeof t,
                           source->error))
            return false;
        losses->times[losses->count++] = t;
    }
    return !source->failed;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void add_staircase(const struct losses *losses, struct thinner *thinner)
{
    const size_t count = losses->count;
    if (count)
        qsort(losses->times, count, sizeof *losses->times, compare_times);
    const bool backward = count && (isnan(losses->end) ? losses->times[count - 1] <= 0
                                                       : losses->end < losses->times[count - 1]);
    /* The file does not record the start. Nothing is lost by 0 if that comes before the first loss.
     */
    if (!count || (backward ? losses->times[count - 1] < 0 : losses->times[0] > 0))
        thinner_add(thinner, (struct point){{0, 0}});
    for (size_t i = 0; i < 2 * count; i++) {
        const size_t lost = (i + 1) / 2;
        thinner_add(thinner, (struct point){{losses->times[backward ? count - 1 - i / 2 : i / 2],
                                             (double)lost / (double)losses->particles}});
    }
    thinner_add(thinner, (struct point){{losses->end, (double)count / (double)losses->particles}});
}

bool plot_lost(struct figure *figure, struct sources sources, const char *variant)
{
    (void)variant;
    struct panel *panel = figure_add_panel(figure, (struct panel){.axis = {"t", "fraction lost"}});
    bool ok = panel;
    for (size_t i = 0; ok && i < sources.count; i++) {
        struct losses losses = {.end = (double)NAN};
        struct thinner thinner;
        ok = read_losses(&losses, &sources.source[i]) &&
             thinner_create(&thinner, POINTS / 4, figure);
        if (ok)
            add_staircase(&losses, &thinner);
        free(losses.times);
        const struct series series = {.label = sources.count > 1 ? sources.source[i].path : NULL,
                                      .colour = (int)i};
        ok = ok && thinner_finish(&thinner, figure, panel, series);
    }
    return ok;
}
