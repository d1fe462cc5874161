/* Builds a figure's panels and series, and finds their ranges. */
#include "plot/figure.h"

#include <math.h>

struct panel *figure_add_panel(struct figure *figure, struct panel panel)
{
    struct panel **link = &figure->panels;
    while (*link)
        link = &(*link)->next;
    *link = arena_array(&figure->arena, 1, sizeof **link, figure->error);
    if (*link)
        **link = panel;
    return *link;
}

struct series *figure_add_series(struct figure *figure, struct panel *panel, struct series series,
                                 size_t capacity)
{
    struct series **link = &panel->series;
    while (*link)
        link = &(*link)->next;
    series.points = arena_array(&figure->arena, capacity, sizeof *series.points, figure->error);
    *link = series.points ? arena_array(&figure->arena, 1, sizeof **link, figure->error) : NULL;
    if (*link)
        **link = series;
    return *link;
}

void series_add(struct series *series, const struct panel *panel, struct point point)
{
    for (int k = 0; k < 3; k++)
        if (!(fabs(point.at[k]) < 1e300) || (panel->logarithmic[k] && point.at[k] < 1e-300))
            return;
    series->points[series->count++] = point;
}

void series_break(struct series *series)
{
    series->points[series->count++] = (struct point){{(double)NAN, (double)NAN, (double)NAN}};
}

struct range series_range(const struct series *series, int axis)
{
    struct range range = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < series->count; i++)
        range = (struct range){fmin(range.low, series->points[i].at[axis]),
                               fmax(range.high, series->points[i].at[axis])};
    return range;
}

struct range panel_range(const struct panel *panel, int axis)
{
    struct range range = {HUGE_VAL, -HUGE_VAL};
    for (const struct series *series = panel->series; series; series = series->next) {
        const struct range own = series->unframed ? range : series_range(series, axis);
        range = (struct range){fmin(range.low, own.low), fmax(range.high, own.high)};
    }
    return range.low <= range.high ? range : (struct range){1, 1};
}

double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}
