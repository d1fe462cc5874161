/* The shape `plane`: the half-space on the side that its normal (`axis`) points to. */
#include "base/decimal.h"
#include "surface/shape.h"

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    static const char *const keys[] = {"point", "normal"};
    const struct node *found[COUNT_OF(keys)];
    return read_keys(reader, node, "plane", keys, COUNT_OF(keys), found) &&
           read_require(reader, node, "plane", found[1], "normal: [0, 0, 1]") &&
           read_vector(reader, found[0], "point", "m", shape->center) &&
           read_direction(reader, found[1], "normal", shape->axis);
}

static void print(FILE *out, const struct shape *shape)
{
    print_vector(out, "{point: ", shape->center);
    print_vector(out, ", normal: ", shape->axis);
    fputc('}', out);
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    return -larmor_dot(larmor_subtract(x, larmor_vec_of(shape->center)),
                       larmor_vec_of(shape->axis));
}

SHAPE_GAPS_KERNEL

static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    return shape_least_along(shape, piece, larmor_scale(-1, larmor_vec_of(shape->axis))) >= level;
}

/* A two-dimensional picture shows a plane only if it is seen edge on. */
static void draw(struct canvas *canvas, const struct shape *shape)
{
    const larmor_vec3 normal = larmor_vec_of(shape->axis);
    const larmor_vec3 point =
        canvas->radial ? larmor_vec(0, 0, shape->center[2]) : larmor_vec_of(shape->center);
    const larmor_vec3 view =
        canvas->dimensions == 3 ? direction_tilt(normal, 0, 1, 0) : canvas_view(canvas, point);
    const larmor_vec3 across = larmor_cross(normal, view);
    if (canvas->radial ? fabs(normal.z) < FACE_ON : fabs(larmor_dot(normal, view)) > 1 - FACE_ON)
        return;
    const struct range wide = canvas_stretch(canvas, point, across);
    const struct range deep = canvas_stretch(canvas, point, view);
    canvas->begin(canvas);
    for (int n = 0; n < (canvas->dimensions == 3 ? 5 : 2); n++)
        canvas->point(canvas,
                      larmor_add_scaled(
                          larmor_add_scaled(point, n == 1 || n == 2 ? wide.high : wide.low, across),
                          n == 2 || n == 3 ? deep.high : deep.low, view));
}

static bool describe(const struct reader *reader, LARMOR_UNUSED const struct shape *shape,
                     larmor_part *part)
{
    part->endless = true;
    return shape_give_edges(reader, &(larmor_edge){{0, 0}, {HUGE_VAL, 0}, 0}, 1, part);
}

const struct shape_kind shape_plane = {
    .name = "plane",
    .schema = "{<<: *closed, description: Its inside is the side that the normal points to,"
              " required: [normal], properties: {point: *point, normal: *way}}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .stays_inside = shape_holds_points,
    .draw = draw,
    .describe = describe,
};
