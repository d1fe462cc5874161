/* Draws the shapes of stops, and the outlines of fields. */
#include "plot/backdrop.h"

#include "base/names.h"
#include "plot/endings.h"

#include <stdlib.h>

/* Where dots are coloured by outcome, a stop has the colour of its hits. Orbits take colours from
 * the start of the palette, so beside them stops take colours from its end. */
static void draw_stop(struct sketch *sketch, const struct stops *stops, const struct stop *stop)
{
    static const int apart[] = {6, 7, 5, 4, 3, 2};
    sketch->style =
        (struct series){.label = endings_label_of_stop(sketch->figure, stops->names[stop->name]),
                        .style = stop->part ? STYLE_HEAVY : STYLE_GUIDE,
                        .colour = sketch->panel->by_outcome ? endings_colour_of_stop(stop->name)
                                                            : apart[stop->name % COUNT_OF(apart)]};
    stop->barrier.shape.kind->draw(&sketch->canvas, &stop->barrier.shape);
}

/* One line of a field's outline. Its points are collected, and drawn when it is complete. */
struct stroke {
    struct sketch *sketch;
    struct series style;
    bool revolved;
    int others; /* the number of labels so far, other than "wall" and "coils" */
    larmor_vec3 *points;
    size_t count, capacity;
};

static void finish_stroke(struct stroke *stroke)
{
    stroke->sketch->style = stroke->style;
    if (stroke->count)
        canvas_line(&stroke->sketch->canvas, stroke->points, stroke->count, stroke->revolved);
    stroke->count = 0;
}

/* Walls and coils look the same in every picture. Other parts alternate between two greys. */
static struct series look_of(struct stroke *stroke, const char *label)
{
    if (name_equal(label, "wall"))
        return (struct series){.style = STYLE_HEAVY, .colour = COLOUR_DARK};
    if (name_equal(label, "coils"))
        return (struct series){.style = STYLE_LINE, .colour = COLOUR_COPPER};
    stroke->others += strcmp(label, stroke->style.label) != 0;
    return (struct series){.style = STYLE_HEAVY,
                           .colour = stroke->others % 2 ? COLOUR_SLATE : COLOUR_GREY};
}

static void begin_stroke(const larmor_pen *pen, const char *label, bool revolved)
{
    struct stroke *stroke = pen->data;
    struct figure *figure = stroke->sketch->figure;
    finish_stroke(stroke);
    stroke->revolved = revolved;
    const char *own = arena_text(&figure->arena, label, figure->error);
    stroke->sketch->failed |= !own;
    stroke->style = look_of(stroke, label);
    stroke->style.label = own ? own : "";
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
    struct stroke stroke = {sketch, {.label = "field", .colour = COLOUR_DARK}, .count = 0};
    fields_outline(model->fields, model->field_count,
                   &(larmor_pen){begin_stroke, add_point, &stroke});
    finish_stroke(&stroke);
    free(stroke.points);
    for (size_t k = 0; k < scenario->stops.count; k++)
        if (stops_barrier(&scenario->stops, k))
            draw_stop(sketch, &scenario->stops, &scenario->stops.stop[k]);
}
