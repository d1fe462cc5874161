/* The shape `cylinder`. */
#include "surface/cylinder.h"

#include "base/decimal.h"

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    static const char *const keys[] = {"radius", "center", "axis", "length"};
    const struct node *found[COUNT_OF(keys)];
    shape->size[CYLINDER_LENGTH] = HUGE_VAL;
    return read_keys(reader, node, "cylinder", keys, COUNT_OF(keys), found) &&
           read_require(reader, node, "cylinder", found[0], "radius: 1") &&
           read_positive(reader, found[0], "radius", "m", &shape->size[CYLINDER_RADIUS]) &&
           read_vector(reader, found[1], "center", "m", shape->center) &&
           read_direction(reader, found[2], "axis", shape->axis) &&
           read_positive(reader, found[3], "length", "m", &shape->size[CYLINDER_LENGTH]);
}

void cylinder_print_keys(FILE *out, const struct shape *shape)
{
    print_vector(out, "center: ", shape->center);
    print_real(out, ", radius: ", shape->size[CYLINDER_RADIUS]);
    print_vector(out, ", axis: ", shape->axis);
    if (isfinite(shape->size[CYLINDER_LENGTH]))
        print_real(out, ", length: ", shape->size[CYLINDER_LENGTH]);
}

static void print(FILE *out, const struct shape *shape)
{
    fputc('{', out);
    cylinder_print_keys(out, shape);
    fputc('}', out);
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    return cylinder_distance(shape, x);
}

SHAPE_GAPS_KERNEL

/* The bound is the height above the plane through the axis that faces the curve. */
double cylinder_least_from_axis(const struct shape *shape, const struct curve *piece)
{
    const larmor_vec3 axis = larmor_vec_of(shape->axis);
    larmor_vec3 out = shape_toward(shape, piece);
    out = larmor_add_scaled(out, -larmor_dot(out, axis), axis);
    return shape_least_along(shape, piece, larmor_scale(1 / (larmor_norm(out) + DBL_MIN), out));
}

bool cylinder_stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    const larmor_vec3 axis = larmor_vec_of(shape->axis);
    const double along = fmax(shape_least_along(shape, piece, axis),
                              shape_least_along(shape, piece, larmor_scale(-1, axis)));
    return along - shape->size[CYLINDER_LENGTH] / 2 >= level ||
           cylinder_least_from_axis(shape, piece) - shape->size[CYLINDER_RADIUS] >= level;
}

static double thickness(const struct shape *shape)
{
    return shape->size[CYLINDER_LENGTH];
}

larmor_vec3 cylinder_fill(const struct shape *shape, struct random *random)
{
    const double along = shape->size[CYLINDER_LENGTH] * (random_uniform(random) - 0.5);
    return larmor_add_scaled(shape_fill_annulus(shape, shape->size[CYLINDER_INNER],
                                                shape->size[CYLINDER_RADIUS], random),
                             along, larmor_vec_of(shape->axis));
}

const char *cylinder_why_unfillable(const struct shape *shape)
{
    return isfinite(shape->size[CYLINDER_LENGTH]) ? NULL
                                                  : "it has no ends; give one with a \"length\"";
}

void cylinder_draw(struct canvas *canvas, const struct shape *shape)
{
    const double inner = shape->size[CYLINDER_INNER];
    const double radius = shape->size[CYLINDER_RADIUS];
    const double length = shape->size[CYLINDER_LENGTH];
    const larmor_vec3 center = larmor_vec_of(shape->center);
    const larmor_vec3 axis = larmor_vec_of(shape->axis);
    larmor_vec3 side = larmor_cross(axis, canvas_view(canvas, center));
    const bool end_on = larmor_norm(side) < 1 - FACE_ON;
    side = end_on ? direction_tilt(axis, 0, 1, 0) : larmor_scale(1 / larmor_norm(side), side);
    const bool ends = isfinite(length);
    /* From the side, a cut through the axis leaves a bore open. */
    const bool cut = canvas->radial || (inner > 0 && !end_on && canvas->dimensions == 2);
    const struct range stretch =
        ends ? (struct range){-length / 2, length / 2} : canvas_stretch(canvas, center, axis);
    const larmor_vec3 end[] = {larmor_add_scaled(center, stretch.low, axis),
                               larmor_add_scaled(center, stretch.high, axis)};
    for (int k = 0; k < (inner > 0 ? 4 : 2); k++) {
        const larmor_vec3 out = larmor_scale(k < 2 ? radius : inner, side);
        const larmor_vec3 aside = larmor_scale(k % 2 ? -1 : 1, out);
        canvas_segment(canvas, larmor_add(end[0], aside), larmor_add(end[1], aside));
        if (ends && cut && inner > 0)
            canvas_segment(canvas, larmor_add_scaled(end[k % 2], k < 2 ? inner : -inner, side),
                           larmor_add_scaled(end[k % 2], k < 2 ? radius : -radius, side));
        else if (ends && cut)
            canvas_segment(canvas, larmor_subtract(end[k], out), larmor_add(end[k], out));
        else if (ends || end_on || canvas->dimensions == 3)
            canvas_circle(canvas, end[k % 2], out, larmor_cross(axis, out));
    }
}

/* A cylinder of no length, or a tube with no wall, has a single face. */
bool cylinder_describe(const struct reader *reader, const struct shape *shape, larmor_part *part)
{
    const double inner = shape->size[CYLINDER_INNER];
    const double radius = shape->size[CYLINDER_RADIUS];
    const double half = shape->size[CYLINDER_LENGTH] / 2;
    const larmor_edge edges[] = {{{inner, -half}, {radius, -half}, 0},
                                 {{radius, -half}, {radius, half}, 0},
                                 {{radius, half}, {inner, half}, 0},
                                 {{inner, half}, {inner, -half}, 0}};
    return shape_give_edges(reader, edges, half == 0 || inner == radius ? 2 : 4, part);
}

const struct shape_kind shape_cylinder = {
    .name = "cylinder",
    .schema = "{<<: *closed, required: [radius],"
              " properties: {radius: *size, center: *point, axis: *way, length: *size}}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = cylinder_stays_outside,
    .stays_inside = shape_holds_points,
    .thickness = thickness,
    .fill = cylinder_fill,
    .why_unfillable = cylinder_why_unfillable,
    .draw = cylinder_draw,
    .describe = cylinder_describe,
};
