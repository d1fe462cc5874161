/* Reads and places a mesh. The keys are as for the field `placed`, but the copies go round the z
 * axis. */
#include "mesh/placing.h"

#include "base/bounds.h"
#include "base/directions.h"
#include "base/number.h"

#define LEAST_SIZE 1e-15 /* these two limits keep the tree's floats in range */
#define MOST_SIZE 1e15

enum {
    FILE_KEY,
    UNIT,
    OFFSET,
    AXIS,
    ANGLE,
    REPEAT
};
static const char *const keys[] = {"file", "unit", "offset", "axis", "angle", "repeat"};

/* A unit with no number, such as "mm", means one of that unit. */
static bool read_unit(const struct reader *reader, const struct node *node, const struct node *unit,
                      double *size)
{
    double ignored = 0;
    if (!unit)
        return !reader->si || error_input(reader->error, node->place,
                                          "a file of STL or OBJ does not say its unit of length; "
                                          "add it, as in \"unit: mm\"");
    struct node length = *unit;
    if (unit->kind == NODE_SCALAR && !number_scan(unit->text, '.', &ignored)) {
        length.text = arena_format(reader->arena, reader->error, "1 %s", unit->text);
        length.verbatim = false;
    }
    return length.text && read_positive(reader, &length, "unit", "m", size);
}

struct motion {
    double scale, axis[3], angle, offset[3];
};

static void move(const struct motion *motion, const struct triangle *from, size_t count,
                 struct triangle *to)
{
    const double cosine = cos(motion->angle);
    const double sine = sin(motion->angle);
    for (size_t n = 0; n < 3 * count; n++)
        to[n / 3].corner[n % 3] = larmor_add_scaled(
            larmor_vec_of(motion->offset), motion->scale,
            direction_turn(from[n / 3].corner[n % 3], larmor_vec_of(motion->axis), cosine, sine));
}

static bool repeat(const struct reader *reader, const struct node *node, size_t copies,
                   struct triangles *list)
{
    const size_t count = list->count;
    if (count * copies > LIMIT_TRIANGLES)
        return error_input(
            reader->error, node->place,
            "these copies have more than the limit of %d triangles; export a coarser mesh",
            LIMIT_TRIANGLES);
    if (!array_reserve(&list->triangle, &list->capacity, count * copies, sizeof *list->triangle,
                       reader->error))
        return false;
    for (size_t k = 1; k < copies; k++)
        move(&(struct motion){1, {0, 0, 1}, .angle = 2 * M_PI * (double)k / (double)copies},
             list->triangle, count, list->triangle + k * count);
    list->count *= copies;
    return true;
}

bool placing_read(const struct reader *reader, const struct node *node, struct triangles *list,
                  struct placing *placing)
{
    const struct node *found[COUNT_OF(keys)] = {node};
    struct motion motion = {1, .axis = {0, 0, 1}};
    int64_t copies = 1;
    if ((node->kind != NODE_SCALAR &&
         !read_keys(reader, node, "mesh", keys, COUNT_OF(keys), found)) ||
        !read_require(reader, node, "mesh", found[FILE_KEY], "file: wall.stl") ||
        !read_input_path(reader, found[FILE_KEY], "file", &placing->path) ||
        !read_unit(reader, node, found[UNIT], &motion.scale) ||
        !read_vector(reader, found[OFFSET], "offset", "m", motion.offset) ||
        (found[AXIS] && (!read_require(reader, node, "mesh", found[ANGLE], "angle: 90 deg") ||
                         !read_unit_vector(reader, found[AXIS], "axis", motion.axis))) ||
        !read_angle(reader, found[ANGLE], "angle", -360, 360, &motion.angle) ||
        !read_integer(reader, found[REPEAT], "repeat", 1, LIMIT_ANGLES, &copies) ||
        !triangles_read(list, placing->path, found[FILE_KEY]->place, reader->error))
        return false;
    placing->copies = (size_t)copies;
    placing->size = 0;
    for (size_t n = 0; n < 3 * list->count; n++)
        placing->size = larmor_max(placing->size,
                                   motion.scale * larmor_norm(list->triangle[n / 3].corner[n % 3]));
    if (!(placing->size > LEAST_SIZE &&
          placing->size + larmor_norm(larmor_vec_of(motion.offset)) < MOST_SIZE))
        return error_input(
            reader->error, node->place,
            "this mesh has a size of %g, at %g from the origin; check its \"unit\" and \"offset\"",
            placing->size, larmor_norm(larmor_vec_of(motion.offset)));
    move(&motion, list->triangle, list->count, list->triangle);
    return repeat(reader, node, placing->copies, list);
}
