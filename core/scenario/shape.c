/* Reads shapes. */
#include "scenario/shape.h"

#define LEAST_ALTITUDE (-3e6)

/* A sphere has the first two keys of a cylinder. */
static bool read_round(const struct reader *reader, const struct node *node, const char *name,
                       struct shape *shape)
{
    static const char *const keys[] = {"radius", "center", "axis", "length"};
    const struct node *found[COUNT_OF(keys)] = {NULL};
    return read_keys(reader, node, name, keys, shape->kind == SHAPE_SPHERE ? 2 : COUNT_OF(keys),
                     found) &&
           read_require(reader, node, name, found[0], "radius: 1") &&
           read_positive(reader, found[0], "radius", "m", &shape->radius) &&
           read_vector(reader, found[1], "center", "m", shape->center) &&
           read_direction(reader, found[2], "axis", shape->axis) &&
           read_positive(reader, found[3], "length", "m", &shape->length);
}

static bool read_plane(const struct reader *reader, const struct node *node, struct shape *shape)
{
    static const char *const keys[] = {"point", "normal"};
    const struct node *found[COUNT_OF(keys)];
    return read_keys(reader, node, "plane", keys, COUNT_OF(keys), found) &&
           read_require(reader, node, "plane", found[1], "normal: [0, 0, 1]") &&
           read_vector(reader, found[0], "point", "m", shape->center) &&
           read_direction(reader, found[1], "normal", shape->axis);
}

bool shape_read_altitude(const struct reader *reader, const struct node *node, double *altitude)
{
    return read_only_in_si(reader, node, "altitude") &&
           read_real(reader, node, "altitude", "m", altitude) &&
           (*altitude >= LEAST_ALTITUDE ||
            read_refuse(reader, node, "altitude", "-3000 km or more"));
}

bool shape_read(const struct reader *reader, const struct node *node, const char *name,
                struct shape *shape)
{
    static const char *const kinds[] = {
        [SHAPE_SPHERE] = "sphere", [SHAPE_BOX] = "box",           [SHAPE_CYLINDER] = "cylinder",
        [SHAPE_PLANE] = "plane",   [SHAPE_ALTITUDE] = "altitude",
    };
    size_t kind = 0;
    if (!read_one_of(reader, node, name, kinds, COUNT_OF(kinds), &kind, &node))
        return false;
    *shape = (struct shape){(enum shape_kind)kind, .axis = {0, 0, 1}, .length = HUGE_VAL};
    if (kind == SHAPE_BOX)
        return read_corners(reader, node, "box", "m", shape->low, shape->high);
    if (kind == SHAPE_PLANE)
        return read_plane(reader, node, shape);
    return kind == SHAPE_ALTITUDE ? shape_read_altitude(reader, node, &shape->radius)
                                  : read_round(reader, node, kinds[kind], shape);
}

larmor_vec3 shape_tilt(larmor_vec3 axis, double cosine, double sine, double phase)
{
    const double size = fmax(fabs(axis.x), fmax(fabs(axis.y), fabs(axis.z)));
    axis = larmor_vec(axis.x / size, axis.y / size, axis.z / size);
    axis = larmor_scale(1 / larmor_norm(axis), axis);
    const double least = fmin(fabs(axis.x), fmin(fabs(axis.y), fabs(axis.z)));
    const int k = fabs(axis.x) == least ? 0 : fabs(axis.y) == least ? 1 : 2;
    larmor_vec3 second = larmor_cross(axis, larmor_vec(k == 0, k == 1, k == 2));
    second = larmor_scale(1 / larmor_norm(second), second);
    const larmor_vec3 across =
        larmor_add_scaled(larmor_scale(cos(phase), larmor_cross(second, axis)), sin(phase), second);
    return larmor_add_scaled(larmor_scale(cosine, axis), sine, across);
}
