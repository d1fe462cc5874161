/* Implements a moved shape by transforming points and curves into the axes of the original. */
#include "surface/moved.h"

#include "base/directions.h"

struct moved {
    struct shape_kind kind; /* with only those optional operations that the original has */
    struct shape shape;
    struct frame frame;
};

static larmor_vec3 turn_out(const struct frame *frame, larmor_vec3 a)
{
    return larmor_add_scaled(
        larmor_add_scaled(larmor_scale(a.x, frame->axis[0]), a.y, frame->axis[1]), a.z,
        frame->axis[2]);
}

struct frame frame_within(const struct frame *outer, larmor_vec3 axis, double angle,
                          larmor_vec3 offset)
{
    struct frame frame = {.origin = larmor_add(outer->origin, turn_out(outer, offset))};
    for (int k = 0; k < 3; k++)
        frame.axis[k] = turn_out(outer, direction_turn(larmor_vec(k == 0, k == 1, k == 2), axis,
                                                       cos(angle), sin(angle)));
    return frame;
}

static double distance(const struct shape *shape, larmor_vec3 x)
{
    const struct moved *moved = shape->data;
    return moved->shape.kind->distance(&moved->shape, frame_enter(&moved->frame, x));
}

LARMOR_KERNEL(enter_points,
              (const struct frame *frame, size_t count, const larmor_vectors *x,
               larmor_vectors *own),
              (frame, count, x, own))
{
    const struct frame copy = *frame;
    LARMOR_FOR_EACH (i, count)
        larmor_set(own, i, frame_enter(&copy, larmor_get(x, i)));
}

static void narrow_gaps(larmor_isa isa, const struct shape *shape, double side, size_t count,
                        const larmor_vectors *x, double *gap)
{
    const struct moved *moved = shape->data;
    larmor_vectors own;
    enter_points(isa, &moved->frame, count, x, &own);
    moved->shape.kind->narrow_gaps(isa, &moved->shape, side, count, &own, gap);
}

static const struct shape *enter(const struct shape *shape, const struct curve *curve,
                                 struct curve *own)
{
    const struct moved *moved = shape->data;
    own->degree = curve->degree;
    for (int k = 0; k <= curve->degree; k++)
        own->point[k] = frame_enter(&moved->frame, curve->point[k]);
    return &moved->shape;
}

static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    struct curve own;
    const struct shape *inner = enter(shape, piece, &own);
    return inner->kind->stays_outside(inner, &own, level);
}

static bool stays_inside(const struct shape *shape, const struct curve *piece, double level)
{
    struct curve own;
    const struct shape *inner = enter(shape, piece, &own);
    return inner->kind->stays_inside(inner, &own, level);
}

static double first_hit(const struct shape *shape, const struct curve *curve, bool first_step)
{
    struct curve own;
    const struct shape *inner = enter(shape, curve, &own);
    return inner->kind->first_hit(inner, &own, first_step);
}

static double thickness(const struct shape *shape)
{
    const struct moved *moved = shape->data;
    return moved->shape.kind->thickness(&moved->shape);
}

/* Whether the shape's own z axis lies along the outer one, to round-off. */
static bool keeps_axis(const struct frame *frame)
{
    return hypot(frame->axis[2].x, frame->axis[2].y) < 1e-14 &&
           hypot(frame->origin.x, frame->origin.y) <= 1e-14 * fabs(frame->origin.z);
}

static size_t profile(const struct shape *shape, larmor_vec3 *points)
{
    const struct moved *moved = shape->data;
    const size_t count = moved->shape.kind->profile(&moved->shape, points);
    for (size_t n = 0; points && n < count; n++)
        points[n].z = moved->frame.origin.z + moved->frame.axis[2].z * points[n].z;
    return count;
}

/* A canvas in the shape's own axes, which passes each point on to the real canvas. */
struct tracing {
    struct canvas canvas;
    struct canvas *outer;
    const struct frame *frame;
};

static void begin_line(struct canvas *canvas)
{
    struct canvas *outer = ((struct tracing *)canvas)->outer;
    outer->begin(outer);
}

static void add_point(struct canvas *canvas, larmor_vec3 x)
{
    const struct tracing *tracing = (struct tracing *)canvas;
    tracing->outer->point(tracing->outer,
                          larmor_add(tracing->frame->origin, turn_out(tracing->frame, x)));
}

static void draw(struct canvas *canvas, const struct shape *shape)
{
    const struct moved *moved = shape->data;
    const struct frame *frame = &moved->frame;
    struct tracing tracing = {*canvas, canvas, frame};
    tracing.canvas.begin = begin_line;
    tracing.canvas.point = add_point;
    for (int k = 0; k < canvas->dimensions; k++) {
        const double shift = larmor_dot(frame->origin, canvas->along[k]);
        tracing.canvas.along[k] = frame_enter(frame, larmor_add(frame->origin, canvas->along[k]));
        tracing.canvas.range[k] =
            (struct range){canvas->range[k].low - shift, canvas->range[k].high - shift};
    }
    moved->shape.kind->draw(&tracing.canvas, &moved->shape);
}

/* The moved shape's `center` is only a magnitude, from which barrier_grain finds the round-off. */
bool shape_move(const struct reader *reader, const struct frame *frame, struct shape *shape)
{
    struct moved *moved = arena_array(reader->arena, 1, sizeof *moved, reader->error);
    if (!moved)
        return false;
    *moved = (struct moved){{.name = shape->kind->name,
                             .distance = distance,
                             .narrow_gaps = narrow_gaps,
                             .stays_outside = stays_outside,
                             .stays_inside = stays_inside,
                             .first_hit = shape->kind->first_hit ? first_hit : NULL,
                             .profile = shape->kind->profile && keeps_axis(frame) ? profile : NULL,
                             .thickness = shape->kind->thickness ? thickness : NULL,
                             .draw = draw},
                            *shape,
                            *frame};
    shape->kind = &moved->kind;
    shape->data = moved;
    shape->center[0] = larmor_norm(frame->origin) + larmor_norm(larmor_vec_of(shape->center));
    return true;
}
