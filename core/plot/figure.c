/* Builds a figure's panels, series, images and notes. */
#include "plot/figure.h"

#include <math.h>
#include <string.h>

struct panel *figure_add_panel(struct figure *figure, struct panel panel)
{
    struct panel **link = &figure->panels;
    while (*link)
        link = &(*link)->next;
    for (int k = 0; k < AXES; k++)
        panel.axis[k].limits = WHOLE_RANGE;
    *link = arena_array(&figure->arena, 1, sizeof **link, figure->error);
    if (*link)
        **link = panel;
    return *link;
}

struct series *figure_add_series(struct figure *figure, struct panel *panel, struct series series,
                                 size_t capacity)
{
    series.points = arena_array(&figure->arena, capacity, sizeof *series.points, figure->error);
    struct series *added =
        series.points ? arena_array(&figure->arena, 1, sizeof *added, figure->error) : NULL;
    if (added) {
        *added = series;
        *(panel->series ? &panel->last_series->next : &panel->series) = added;
        panel->last_series = added;
    }
    return added;
}

struct series *figure_add_bars(struct figure *figure, struct panel *panel,
                               const struct series *curve, size_t count)
{
    if (!curve)
        return NULL;
    struct series bars = *curve;
    bars.next = NULL;
    bars.label = NULL;
    bars.style = STYLE_BARS;
    bars.count = 0;
    return figure_add_series(figure, panel, bars, 3 * count);
}

struct image *figure_add_image(struct figure *figure, struct panel *panel,
                               const struct axis_bins *bins)
{
    double *values =
        arena_array(&figure->arena, bins[0].count * bins[1].count, sizeof *values, figure->error);
    panel->image =
        values ? arena_array(&figure->arena, 1, sizeof *panel->image, figure->error) : NULL;
    for (int k = 0; panel->image && k < 2; k++) {
        double *edges =
            arena_array(&figure->arena, bins[k].count + 1, sizeof *edges, figure->error);
        if (!edges)
            return NULL;
        memcpy(edges, bins[k].edge, (bins[k].count + 1) * sizeof *edges);
        panel->image->bins[k] = (struct axis_bins){edges, bins[k].count};
        panel->image->value = values;
    }
    return panel->image;
}

bool figure_note(struct figure *figure, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (size_t k = 0; k < figure->notes; k++)
        if (strstr(figure->note[k], text))
            return true;
    if (figure->notes < MOST_NOTES)
        figure->note[figure->notes++] = NULL;
    const char **last = &figure->note[figure->notes - 1];
    *last = arena_format(&figure->arena, figure->error, "%s%s%s", *last ? *last : "",
                         *last ? "; " : "", text);
    return *last;
}

size_t figure_panel_count(const struct figure *figure)
{
    size_t count = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        count++;
    return count;
}

const char *figure_join(struct figure *figure, const char *first, const char *second)
{
    return first && second ? arena_format(&figure->arena, figure->error, "%s, %s", first, second)
           : first         ? first
                           : second;
}

void series_add(struct series *series, struct point point)
{
    if (series->colour == COLOUR_OF_SERIES)
        point.at[SHADE] = series->shade;
    for (int k = 0; k < AXES; k++)
        if (!(fabs(point.at[k]) < LARGEST))
            return;
    series->points[series->count++] = point;
}

void series_break(struct series *series)
{
    const double nan = (double)NAN;
    series->points[series->count++] = (struct point){.at = {nan, nan, nan, nan}};
}

void series_add_bar(struct series *series, double x, double low, double high)
{
    series_add(series, (struct point){.at = {x, low}});
    series_add(series, (struct point){.at = {x, high}});
    series_break(series);
}

void series_add_steps(struct series *series, struct axis_bins bins, const double *values)
{
    for (size_t b = 0; b <= bins.count; b++) {
        series_add(series, (struct point){.at = {bins.edge[b], b ? values[b - 1] : 0}});
        series_add(series, (struct point){.at = {bins.edge[b], b < bins.count ? values[b] : 0}});
    }
}

double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}
