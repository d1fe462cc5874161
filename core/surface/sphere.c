/* The shape `sphere`. */
#include "base/decimal.h"
#include "surface/shape.h"

enum {
    RADIUS
};

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    static const char *const keys[] = {"radius", "center"};
    const struct node *found[COUNT_OF(keys)];
    return read_keys(reader, node, "sphere", keys, COUNT_OF(keys), found) &&
           read_require(reader, node, "sphere", found[0], "radius: 1") &&
           read_positive(reader, found[0], "radius", "m", &shape->size[RADIUS]) &&
           read_vector(reader, found[1], "center", "m", shape->center);
}

static void print(FILE *out, const struct shape *shape)
{
    print_vector(out, "{center: ", shape->center);
    print_real(out, ", radius: ", shape->size[RADIUS]);
    fputc('}', out);
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    return larmor_norm(larmor_subtract(x, larmor_vec_of(shape->center))) - shape->size[RADIUS];
}

SHAPE_GAPS_KERNEL

/* Tests the curve against the plane that touches the sphere beneath it. */
static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    const larmor_vec3 out = shape_toward(shape, piece);
    return shape_least_along(shape, piece, larmor_scale(1 / (larmor_norm(out) + DBL_MIN), out)) -
               shape->size[RADIUS] >=
           level;
}

static larmor_vec3 fill(const struct shape *shape, struct random *random)
{
    const double radius = shape->size[RADIUS] * cbrt(random_uniform(random));
    return larmor_add_scaled(larmor_vec_of(shape->center), radius,
                             direction_in_cone(larmor_vec(0, 0, 1), 2, random));
}

static larmor_vec3 place_facing(const void *data, larmor_vec3 up)
{
    const struct shape *shape = data;
    return larmor_add_scaled(larmor_vec_of(shape->center), shape->size[RADIUS], up);
}

static void draw(struct canvas *canvas, const struct shape *shape)
{
    canvas_globe(canvas, larmor_vec_of(shape->center), place_facing, shape);
}

static bool describe(const struct reader *reader, const struct shape *shape, larmor_part *part)
{
    const double radius = shape->size[RADIUS];
    return shape_give_edges(reader, &(larmor_edge){{0, -radius}, {0, radius}, M_PI}, 1, part);
}

const struct shape_kind shape_sphere = {
    .name = "sphere",
    .schema = "{<<: *closed, required: [radius], properties: {radius: *size, center: *point}}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .stays_inside = shape_holds_points,
    .fill = fill,
    .draw = draw,
    .describe = describe,
};
