/* Projects lines in space onto a panel. */
#include "plot/sketch.h"

#include "base/names.h"

#include <stdlib.h>

#define MOST_WIDENING 6

enum {
    PARTS = 96
};

bool sketch_open(struct sketch *sketch, struct figure *figure, struct panel *panel)
{
    static const char *const names[] = {"x", "y", "z", "r"};
    *sketch = (struct sketch){figure, panel, .dimensions = panel_dimensions(panel)};
    for (int k = 0; k < sketch->dimensions; k++) {
        const int axis = sketch->axis[k] = (int)name_find(panel->axis[k], names, COUNT_OF(names));
        if (axis > AXIS_R)
            return false;
        sketch->radial |= axis == AXIS_R;
        sketch->along[k] = larmor_vec(axis % 3 == 0, axis == 1, axis == 2);
        sketch->range[k] = panel_range(panel, k);
    }
    return sketch->radial ? sketch->axis[0] == 2 || sketch->axis[1] == 2
                          : sketch->axis[0] != sketch->axis[1];
}

static void append(struct sketch *sketch, struct point point)
{
    struct series *layer = &sketch->layer[sketch->present];
    sketch->failed =
        sketch->failed || !array_reserve(&layer->points, &sketch->capacity[sketch->present],
                                         layer->count + 1, sizeof point, sketch->figure->error);
    if (!sketch->failed)
        layer->points[layer->count++] = point;
}

void sketch_begin(struct sketch *sketch, struct series style)
{
    sketch->failed |= !style.label;
    if (sketch->failed)
        return;
    size_t k = 0;
    while (k < sketch->layers && k + 1 < MOST_LAYERS &&
           strcmp(sketch->layer[k].label, style.label) != 0)
        k++;
    sketch->present = k;
    if (k == sketch->layers)
        sketch->layer[sketch->layers++] = style;
    else
        append(sketch, (struct point){{(double)NAN, (double)NAN, (double)NAN}});
}

void sketch_point(struct sketch *sketch, larmor_vec3 x)
{
    const double coordinates[] = {x.x, x.y, x.z, hypot(x.x, x.y)};
    struct point point = {{0}};
    for (int k = 0; k < sketch->dimensions; k++)
        point.at[k] = coordinates[sketch->axis[k]];
    if (sketch->layers && larmor_norm(x) < 1e100)
        append(sketch, point);
}

void sketch_segment(struct sketch *sketch, struct series style, larmor_vec3 from, larmor_vec3 to)
{
    const int parts = sketch->radial ? PARTS : 1;
    sketch_begin(sketch, style);
    for (int n = 0; n <= parts; n++)
        sketch_point(sketch, larmor_add_scaled(from, (double)n / parts, larmor_subtract(to, from)));
}

void sketch_circle(struct sketch *sketch, struct series style, larmor_vec3 center, larmor_vec3 u,
                   larmor_vec3 v)
{
    sketch_begin(sketch, style);
    for (int n = 0; n <= PARTS; n++) {
        const double angle = 2 * M_PI * n / PARTS;
        sketch_point(sketch,
                     larmor_add_scaled(larmor_add_scaled(center, cos(angle), u), sin(angle), v));
    }
}

/* Equal axes share their scale, so the longest counts for each. */
static bool fits(const struct sketch *sketch, const struct series *layer)
{
    double longest = 0;
    for (int k = 0; k < sketch->dimensions; k++)
        longest = fmax(longest, sketch->range[k].high - sketch->range[k].low);
    bool fitting = true;
    for (int k = 0; k < sketch->dimensions; k++) {
        const struct range data = sketch->range[k];
        const struct range own = series_range(layer, k);
        const double width = sketch->panel->equal_axes ? longest : data.high - data.low;
        fitting &= width == 0 ||
                   fmax(own.high, data.high) - fmin(own.low, data.low) <= MOST_WIDENING * width;
    }
    return fitting;
}

bool sketch_close(struct sketch *sketch)
{
    for (struct series *layer = sketch->layer; layer < sketch->layer + sketch->layers; layer++) {
        struct series *added =
            sketch->failed ? NULL
                           : figure_add_series(sketch->figure, sketch->panel, *layer, layer->count);
        sketch->failed |= !added;
        if (added && layer->count) {
            memcpy(added->points, layer->points, layer->count * sizeof *layer->points);
            added->backdrop = true;
            added->unframed |= !fits(sketch, layer);
        }
        free(layer->points);
    }
    return !sketch->failed;
}
