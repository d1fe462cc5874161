/* The shape `tube`: a cylinder with a bore, such as an aperture or a lens's electrode. */
#include "base/decimal.h"
#include "surface/cylinder.h"

/* The length may be zero, for an annulus, and so may the wall's thickness. */
static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    static const char *const keys[] = {"inner", "radius", "center", "axis", "length"};
    const struct node *found[COUNT_OF(keys)];
    double *size = shape->size;
    size[CYLINDER_LENGTH] = HUGE_VAL;
    return read_keys(reader, node, "tube", keys, COUNT_OF(keys), found) &&
           read_require(reader, node, "tube", found[0], "inner: 0.5") &&
           read_require(reader, node, "tube", found[1], "radius: 1") &&
           read_not_negative(reader, found[0], "inner", "m", &size[CYLINDER_INNER]) &&
           read_positive(reader, found[1], "radius", "m", &size[CYLINDER_RADIUS]) &&
           (size[CYLINDER_INNER] <= size[CYLINDER_RADIUS] ||
            read_refuse(reader, found[0], "inner",
                        "the radius of the bore, so at most \"radius\"")) &&
           read_vector(reader, found[2], "center", "m", shape->center) &&
           read_direction(reader, found[3], "axis", shape->axis) &&
           read_not_negative(reader, found[4], "length", "m", &size[CYLINDER_LENGTH]);
}

static void print(FILE *out, const struct shape *shape)
{
    print_real(out, "{inner: ", shape->size[CYLINDER_INNER]);
    fputs(", ", out);
    cylinder_print_keys(out, shape);
    fputc('}', out);
}

/* A bore of radius zero has no surface. */
LARMOR_INLINE double bore_of(const struct shape *shape)
{
    return shape->size[CYLINDER_INNER] > 0 ? shape->size[CYLINDER_INNER] : -HUGE_VAL;
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    return larmor_max(cylinder_distance(shape, x), bore_of(shape) - cylinder_from_axis(shape, x));
}

SHAPE_GAPS_KERNEL

/* The bore is convex, so it contains the curve if it contains the Bezier points. */
static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    bool in_bore = true;
    for (int k = 0; in_bore && k <= piece->degree; k++)
        in_bore = bore_of(shape) - cylinder_from_axis(shape, piece->point[k]) >= level;
    return in_bore || cylinder_stays_outside(shape, piece, level);
}

static bool stays_inside(const struct shape *shape, const struct curve *piece, double level)
{
    bool holds = cylinder_least_from_axis(shape, piece) - bore_of(shape) >= level;
    for (int k = 0; holds && k <= piece->degree; k++)
        holds = -cylinder_distance(shape, piece->point[k]) >= level;
    return holds;
}

static double thickness(const struct shape *shape)
{
    return fmin(shape->size[CYLINDER_LENGTH],
                shape->size[CYLINDER_RADIUS] - shape->size[CYLINDER_INNER]);
}

const struct shape_kind shape_tube = {
    .name = "tube",
    .schema = "{<<: *closed, required: [inner, radius], properties:"
              " {inner: *size, radius: *size, center: *point, axis: *way, length: *size}}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .stays_inside = stays_inside,
    .thickness = thickness,
    .fill = cylinder_fill,
    .why_unfillable = cylinder_why_unfillable,
    .draw = cylinder_draw,
    .describe = cylinder_describe,
};
