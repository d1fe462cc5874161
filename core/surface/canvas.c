/* Draws segments, circles and surfaces of revolution. */
#include "surface/canvas.h"

#include "base/directions.h"

larmor_vec3 canvas_view(const struct canvas *canvas, larmor_vec3 x)
{
    const double angle = atan2(x.y, x.x);
    return canvas->radial ? larmor_vec(-sin(angle), cos(angle), 0)
                          : larmor_cross(canvas->along[0], canvas->along[1]);
}

struct range canvas_stretch(const struct canvas *canvas, larmor_vec3 origin, larmor_vec3 way)
{
    struct range stretch = {0, 0};
    for (int k = 0; k < canvas->dimensions; k++) {
        const double share = larmor_dot(way, canvas->along[k]);
        const double from = larmor_dot(origin, canvas->along[k]);
        const double ends[] = {share * (canvas->range[k].low - from),
                               share * (canvas->range[k].high - from)};
        stretch.low += fmin(ends[0], ends[1]);
        stretch.high += fmax(ends[0], ends[1]);
    }
    return stretch;
}

void canvas_segment(struct canvas *canvas, larmor_vec3 from, larmor_vec3 to)
{
    const int parts = canvas->radial ? CANVAS_PARTS : 1;
    canvas->begin(canvas);
    for (int n = 0; n <= parts; n++)
        canvas->point(canvas,
                      larmor_add_scaled(from, (double)n / parts, larmor_subtract(to, from)));
}

void canvas_circle(struct canvas *canvas, larmor_vec3 center, larmor_vec3 u, larmor_vec3 v)
{
    canvas->begin(canvas);
    for (int n = 0; n <= CANVAS_PARTS; n++) {
        const double angle = 2 * M_PI * n / (double)CANVAS_PARTS;
        canvas->point(canvas,
                      larmor_add_scaled(larmor_add_scaled(center, cos(angle), u), sin(angle), v));
    }
}

void canvas_globe(struct canvas *canvas, larmor_vec3 center,
                  larmor_vec3 (*place)(const void *data, larmor_vec3 up), const void *data)
{
    for (int k = 0; k < (canvas->dimensions == 3 ? 3 : 1); k++) {
        const larmor_vec3 view = canvas->dimensions == 3 ? larmor_vec(k == 0, k == 1, k == 2)
                                                         : canvas_view(canvas, center);
        canvas->begin(canvas);
        for (int n = 0; n <= CANVAS_PARTS; n++)
            canvas->point(canvas, place(data, direction_tilt(view, 0, 1,
                                                             2 * M_PI * n / (double)CANVAS_PARTS)));
    }
}

static void draw_ring(struct canvas *canvas, larmor_vec3 x)
{
    const double radius = hypot(x.x, x.y);
    const double size = 0.01 * (canvas->range[0].high - canvas->range[0].low);
    if (canvas->radial) /* against r a ring is a point, so draw a small circle */
        canvas_circle(canvas, larmor_vec(radius, 0, x.z), larmor_vec(size, 0, 0),
                      larmor_vec(0, 0, size));
    else
        canvas_circle(canvas, larmor_vec(0, 0, x.z), larmor_vec(radius, 0, 0),
                      larmor_vec(0, radius, 0));
}

static void draw_turned(struct canvas *canvas, const larmor_vec3 *points, size_t count,
                        double angle)
{
    canvas->begin(canvas);
    for (const larmor_vec3 *x = points; x < points + count; x++)
        canvas->point(canvas, larmor_vec(x->x * cos(angle) - x->y * sin(angle),
                                         x->x * sin(angle) + x->y * cos(angle), x->z));
}

/* A surface of revolution is drawn as its cuts in the picture's plane. Seen along its axis, it is
 * drawn as its innermost and outermost circles. */
void canvas_line(struct canvas *canvas, const larmor_vec3 *points, size_t count, bool revolved)
{
    const larmor_vec3 view = canvas_view(canvas, larmor_vec(1, 0, 0));
    const bool spun = revolved && !canvas->radial;
    const larmor_vec3 *extreme[] = {points, points};
    for (size_t i = 0; i < count; i++) {
        const double radius = hypot(points[i].x, points[i].y);
        extreme[0] = radius < hypot(extreme[0]->x, extreme[0]->y) ? &points[i] : extreme[0];
        extreme[1] = radius > hypot(extreme[1]->x, extreme[1]->y) ? &points[i] : extreme[1];
    }
    for (int k = 0; count > 1 && k < 4; k++)
        if (spun ? canvas->dimensions == 3 || (k % 2 ? view.x : view.y) != 0 : k == 0)
            draw_turned(canvas, points, count, k * M_PI / 2);
    for (size_t k = 0; revolved && k < count && k < 2; k++)
        if (count == 1 || (spun && view.z != 0))
            draw_ring(canvas, *extreme[k]);
}
