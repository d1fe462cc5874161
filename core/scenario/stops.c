#include "scenario/stops.h"

#include "base/bounds.h"

#include <math.h>

/* A sphere has the first two keys of a cylinder. */
static bool read_round(const struct reader *reader, const struct node *node, const char *name,
                       struct stop *stop)
{
    static const char *const keys[] = {"radius", "center", "axis", "length"};
    const struct node *found[COUNT_OF(keys)] = {NULL};
    stop->axis[2] = 1;
    stop->length = HUGE_VAL;
    return read_keys(reader, node, name, keys, stop->shape == SHAPE_SPHERE ? 2 : COUNT_OF(keys),
                     found) &&
           read_require(reader, node, name, found[0], "radius: 1") &&
           read_positive(reader, found[0], "radius", "m", &stop->radius) &&
           read_vector(reader, found[1], "center", "m", stop->center) &&
           read_unit_vector(reader, found[2], "axis", stop->axis) &&
           read_positive(reader, found[3], "length", "m", &stop->length);
}

static bool read_stop(const struct reader *reader, const struct node *node, struct stop *stop)
{
    static const char *const sides[] = {"inside", "outside"};
    static const char *const shapes[] = {
        [SHAPE_SPHERE] = "sphere", [SHAPE_BOX] = "box", [SHAPE_CYLINDER] = "cylinder"};
    size_t side = 0;
    size_t shape = 0;
    if (!read_one_of(reader, node, "stop", sides, COUNT_OF(sides), &side, &node) ||
        !read_one_of(reader, node, sides[side], shapes, COUNT_OF(shapes), &shape, &node))
        return false;
    *stop = (struct stop){.inside = side == 0, .shape = (enum shape)shape};
    return shape == SHAPE_BOX ? read_corners(reader, node, "box", "m", stop->low, stop->high)
                              : read_round(reader, node, shapes[shape], stop);
}

bool stops_read(const struct reader *reader, const struct node *node, struct stops *stops)
{
    const size_t count = node ? items_count(node) : 0;
    if (count > LIMIT_STOPS)
        return error_input(reader->error, node->place,
                           "there are more than the limit of %d stops; list fewer", LIMIT_STOPS);
    struct stop *stop = arena_array(reader->arena, count, sizeof *stop, reader->error);
    *stops = (struct stops){stop, count};
    for (size_t k = 0; stop && k < count; k++)
        if (!read_stop(reader, items_at(node, k), &stop[k]))
            return false;
    return stop;
}
