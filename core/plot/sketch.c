/* Projects lines in space onto a panel. */
#include "plot/sketch.h"

#include "base/names.h"
#include "plot/frame.h"

#include <stdlib.h>

#define MOST_WIDENING 6 /* the factor by which a backdrop may widen an axis */

static void append(struct sketch *sketch, struct point point)
{
    struct series *series = &sketch->series[sketch->present];
    sketch->failed =
        sketch->failed || !array_reserve(&series->points, &sketch->capacity[sketch->present],
                                         series->count + 1, sizeof point, sketch->figure->error);
    if (!sketch->failed)
        series->points[series->count++] = point;
}

static void begin_line(struct canvas *canvas)
{
    struct sketch *sketch = (struct sketch *)canvas;
    const struct series style = sketch->style;
    sketch->failed |= !style.label;
    if (sketch->failed)
        return;
    size_t k = 0;
    while (k < sketch->count && k + 1 < MOST_SKETCHED &&
           strcmp(sketch->series[k].label, style.label) != 0)
        k++;
    sketch->present = k;
    if (k == sketch->count)
        sketch->series[sketch->count++] = style;
    else
        append(sketch, (struct point){.at = {(double)NAN, (double)NAN, (double)NAN}});
}

static void add_point(struct canvas *canvas, larmor_vec3 x)
{
    struct sketch *sketch = (struct sketch *)canvas;
    const double coordinates[] = {x.x, x.y, x.z, hypot(x.x, x.y)};
    struct point point = {.at = {0}};
    for (int k = 0; k < sketch->canvas.dimensions; k++)
        point.at[k] = coordinates[sketch->axis[k]];
    if (sketch->count && larmor_norm(x) < 1e100)
        append(sketch, point);
}

bool sketch_open(struct sketch *sketch, struct figure *figure, struct panel *panel)
{
    static const char *const names[] = {"x", "y", "z", "r"};
    *sketch = (struct sketch){{panel_dimensions(panel), .begin = begin_line, .point = add_point},
                              .figure = figure,
                              .panel = panel};
    for (int k = 0; k < sketch->canvas.dimensions; k++) {
        const int axis = sketch->axis[k] =
            (int)name_find(panel->axis[k].name, names, COUNT_OF(names));
        if (axis > AXIS_R || panel->axis[k].logarithmic)
            return false;
        sketch->canvas.radial |= axis == AXIS_R;
        sketch->canvas.along[k] = larmor_vec(axis % 3 == 0, axis == 1, axis == 2);
        sketch->canvas.range[k] = panel_range(panel, k);
    }
    return sketch->canvas.radial ? sketch->axis[0] == 2 || sketch->axis[1] == 2
                                 : sketch->axis[0] != sketch->axis[1];
}

/* Whether the axes may widen to hold a series. Equal axes share one scale, so each is judged by the
 * longest. */
static bool fits(const struct sketch *sketch, const struct series *series)
{
    double longest = 0;
    for (int k = 0; k < sketch->canvas.dimensions; k++)
        longest = fmax(longest, sketch->canvas.range[k].high - sketch->canvas.range[k].low);
    bool fitting = true;
    for (int k = 0; k < sketch->canvas.dimensions; k++) {
        const struct range data = sketch->canvas.range[k];
        const struct range own = series_range(series, k);
        const double width = sketch->panel->equal_axes ? longest : data.high - data.low;
        fitting &= width == 0 ||
                   fmax(own.high, data.high) - fmin(own.low, data.low) <= MOST_WIDENING * width;
    }
    return fitting;
}

bool sketch_close(struct sketch *sketch)
{
    for (struct series *series = sketch->series; series < sketch->series + sketch->count;
         series++) {
        struct series *added = sketch->failed ? NULL
                                              : figure_add_series(sketch->figure, sketch->panel,
                                                                  *series, series->count);
        sketch->failed |= !added;
        if (added && series->count) {
            memcpy(added->points, series->points, series->count * sizeof *series->points);
            added->backdrop = true;
            added->pale = sketch->panel->image; /* whose empty cells are dark */
            added->unframed |= sketch->panel->image || !fits(sketch, series);
        }
        free(series->points);
    }
    return !sketch->failed;
}
