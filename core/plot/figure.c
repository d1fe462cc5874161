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
