/* Draws the shapes of stops, and the outlines of fields. */
#include "plot/backdrop.h"

#include "plot/contours.h"
#include "plot/endings.h"

#include <stdlib.h>

#define FACE_ON 0.999 /* the cosine from which a direction counts as that of the view */

enum {
    PARTS = 96
};

static const larmor_vec3 units[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/* The direction in which a flat sketch sees a place. */
static larmor_vec3 view_at(const struct sketch *sketch, larmor_vec3 x)
{
    const double angle = atan2(x.y, x.x);
    return sketch->radial ? larmor_vec(-sin(angle), cos(angle), 0)
                          : larmor_cross(sketch->along[0], sketch->along[1]);
}

/* The part of a line through `origin` that runs beside the results. */
static struct range stretch_along(const struct sketch *sketch, larmor_vec3 origin, larmor_vec3 way)
{
    struct range stretch = {0, 0};
    for (int k = 0; k < sketch->dimensions; k++) {
        const double share = larmor_dot(way, sketch->along[k]);
        const double from = larmor_dot(origin, sketch->along[k]);
        const double ends[] = {share * (sketch->range[k].low - from),
                               share * (sketch->range[k].high - from)};
        stretch.low += fmin(ends[0], ends[1]);
        stretch.high += fmax(ends[0], ends[1]);
    }
    return stretch;
}

static void draw_box(struct sketch *sketch, struct series style, const struct shape *box)
{
    for (unsigned edge = 0; edge < 24; edge++) {
        const unsigned corner = edge % 8;
        const unsigned other = corner | 1U << edge / 8;
        double ends[2][3];
        for (unsigned k = 0; k < 3; k++) {
            ends[0][k] = (corner >> k & 1 ? box->high : box->low)[k];
            ends[1][k] = (other >> k & 1 ? box->high : box->low)[k];
        }
        if (other != corner)
            sketch_segment(sketch, style, larmor_vec_of(ends[0]), larmor_vec_of(ends[1]));
    }
}

/* A sphere, or the Earth: its rim, or in space three great circles. */
static void draw_globe(struct sketch *sketch, struct series style, const struct shape *shape)
{
    const larmor_vec3 center = larmor_vec_of(shape->center);
    for (int k = 0; k < (sketch->dimensions == 3 ? 3 : 1); k++) {
        const larmor_vec3 view = sketch->dimensions == 3 ? units[k] : view_at(sketch, center);
        sketch_begin(sketch, style);
        for (int n = 0; n <= PARTS; n++) {
            const larmor_vec3 up = shape_tilt(view, 0, 1, 2 * M_PI * n / PARTS);
            sketch_point(sketch, shape->kind == SHAPE_ALTITUDE
                                     ? earth_place(up, shape->radius)
                                     : larmor_add_scaled(center, shape->radius, up));
        }
    }
}

static void draw_cylinder(struct sketch *sketch, struct series style, const struct shape *shape)
{
    const larmor_vec3 center = larmor_vec_of(shape->center);
    const larmor_vec3 axis = larmor_vec_of(shape->axis);
    larmor_vec3 side = larmor_cross(axis, view_at(sketch, center));
    const bool end_on = larmor_norm(side) < 1 - FACE_ON;
    side = end_on ? shape_tilt(axis, 0, 1, 0) : larmor_scale(1 / larmor_norm(side), side);
    side = larmor_scale(shape->radius, side);
    const bool ends = isfinite(shape->length);
    const struct range stretch = ends ? (struct range){-shape->length / 2, shape->length / 2}
                                      : stretch_along(sketch, center, axis);
    const larmor_vec3 end[] = {larmor_add_scaled(center, stretch.low, axis),
                               larmor_add_scaled(center, stretch.high, axis)};
    for (int k = 0; k < 2; k++) {
        const larmor_vec3 aside = larmor_scale(k ? -1 : 1, side);
        sketch_segment(sketch, style, larmor_add(end[0], aside), larmor_add(end[1], aside));
        if (ends && sketch->radial)
            sketch_segment(sketch, style, larmor_subtract(end[k], side), larmor_add(end[k], side));
        else if (ends || end_on || sketch->dimensions == 3)
            sketch_circle(sketch, style, end[k], side, larmor_cross(axis, side));
    }
}

/* A flat picture shows a plane only edge on. */
static void draw_plane(struct sketch *sketch, struct series style, const struct shape *shape)
{
    const larmor_vec3 normal = larmor_vec_of(shape->axis);
    const larmor_vec3 point =
        sketch->radial ? larmor_vec(0, 0, shape->center[2]) : larmor_vec_of(shape->center);
    const larmor_vec3 view =
        sketch->dimensions == 3 ? shape_tilt(normal, 0, 1, 0) : view_at(sketch, point);
    const larmor_vec3 across = larmor_cross(normal, view);
    if (sketch->radial ? fabs(normal.z) < FACE_ON : fabs(larmor_dot(normal, view)) > 1 - FACE_ON)
        return;
    const struct range wide = stretch_along(sketch, point, across);
    const struct range deep = stretch_along(sketch, point, view);
    sketch_begin(sketch, style);
    for (int n = 0; n < (sketch->dimensions == 3 ? 5 : 2); n++)
        sketch_point(sketch,
                     larmor_add_scaled(
                         larmor_add_scaled(point, n == 1 || n == 2 ? wide.high : wide.low, across),
                         n == 2 || n == 3 ? deep.high : deep.low, view));
}

/* A stop has the colour of its hits. Among orbits, which take the colours from the first on, it
 * takes one from the last. */
static void draw_stop(struct sketch *sketch, const struct stops *stops, const struct stop *stop)
{
    static const int apart[] = {6, 7, 5, 4, 3, 2};
    const struct series style = {
        .label = endings_label_of_stop(sketch->figure, stops->names[stop->name]),
        .style = STYLE_GUIDE,
        .colour = sketch->panel->by_outcome ? endings_colour_of_stop(stop->name)
                                            : apart[stop->name % COUNT_OF(apart)]};
    const enum shape_kind kind = stop->shape.kind;
    (kind == SHAPE_BOX        ? draw_box
     : kind == SHAPE_CYLINDER ? draw_cylinder
     : kind == SHAPE_PLANE    ? draw_plane
                              : draw_globe)(sketch, style, &stop->shape);
}

/* A field's line, which is drawn once it is whole. */
struct stroke {
    struct sketch *sketch;
    struct series style;
    bool revolved;
    larmor_vec3 *points;
    size_t count, capacity;
};

static void draw_ring(const struct stroke *stroke, larmor_vec3 x)
{
    const double radius = hypot(x.x, x.y);
    struct sketch *sketch = stroke->sketch;
    const double size = 0.01 * (sketch->range[0].high - sketch->range[0].low);
    if (sketch->radial) /* there a circle is a point, so it is given some size */
        sketch_circle(sketch, stroke->style, larmor_vec(radius, 0, x.z), larmor_vec(size, 0, 0),
                      larmor_vec(0, 0, size));
    else
        sketch_circle(sketch, stroke->style, larmor_vec(0, 0, x.z), larmor_vec(radius, 0, 0),
                      larmor_vec(0, radius, 0));
}

static void draw_turned(const struct stroke *stroke, double angle)
{
    sketch_begin(stroke->sketch, stroke->style);
    for (const larmor_vec3 *x = stroke->points; x < stroke->points + stroke->count; x++)
        sketch_point(stroke->sketch, larmor_vec(x->x * cos(angle) - x->y * sin(angle),
                                                x->x * sin(angle) + x->y * cos(angle), x->z));
}

/* A surface of revolution is shown by its cuts in the picture's plane, or seen along its axis by
 * its inner and outer circles. */
static void finish_stroke(struct stroke *stroke)
{
    const struct sketch *sketch = stroke->sketch;
    const larmor_vec3 view = view_at(sketch, units[0]);
    const bool spun = stroke->revolved && !sketch->radial;
    const larmor_vec3 *extreme[] = {stroke->points, stroke->points};
    for (size_t i = 0; i < stroke->count; i++) {
        const double radius = hypot(stroke->points[i].x, stroke->points[i].y);
        extreme[0] = radius < hypot(extreme[0]->x, extreme[0]->y) ? &stroke->points[i] : extreme[0];
        extreme[1] = radius > hypot(extreme[1]->x, extreme[1]->y) ? &stroke->points[i] : extreme[1];
    }
    for (int k = 0; stroke->count > 1 && k < 4; k++)
        if (spun ? sketch->dimensions == 3 || (k % 2 ? view.x : view.y) != 0 : k == 0)
            draw_turned(stroke, k * M_PI / 2);
    for (size_t k = 0; stroke->revolved && k < stroke->count && k < 2; k++)
        if (stroke->count == 1 || (spun && view.z != 0))
            draw_ring(stroke, *extreme[k]);
    stroke->count = 0;
}

static void begin_stroke(const larmor_pen *pen, const char *label, bool revolved)
{
    struct stroke *stroke = pen->data;
    struct figure *figure = stroke->sketch->figure;
    finish_stroke(stroke);
    stroke->revolved = revolved;
    stroke->style.label = arena_copy(&figure->arena, label, strlen(label), figure->error);
}

static void add_point(const larmor_pen *pen, double x, double y, double z)
{
    struct stroke *stroke = pen->data;
    if (array_reserve(&stroke->points, &stroke->capacity, stroke->count + 1, sizeof *stroke->points,
                      stroke->sketch->figure->error))
        stroke->points[stroke->count++] = larmor_vec(x, y, z);
    else
        stroke->sketch->failed = true;
}

void backdrop_draw(struct sketch *sketch, const struct scenario *scenario,
                   const struct model *model)
{
    struct field_sum *sum =
        field_sum_of_model(model, &sketch->figure->arena, sketch->figure->error);
    sketch->failed |= !sum;
    for (size_t k = 0; sum && sketch->dimensions == 2 && k < model->field_count; k++) {
        if (model->fields[k]->field.named_scalars) {
            contours_draw(sketch, sum, model->fields[k]->field.named_scalars->name,
                          scenario->time.start);
            break;
        }
    }
    struct stroke stroke = {sketch, {.label = "field", .colour = COLOUR_DARK}, .count = 0};
    fields_outline(model->fields, model->field_count,
                   &(larmor_pen){begin_stroke, add_point, &stroke});
    finish_stroke(&stroke);
    free(stroke.points);
    for (size_t k = 0; k < scenario->stops.count; k++)
        draw_stop(sketch, &scenario->stops, &scenario->stops.stop[k]);
}
