/* Describes parts for their plugin, and finds which meshes are solid. */
#include "scenario/parts.h"

#include "surface/barrier.h"

#define SKIN 1e-10       /* of a part's shortest edge */
#define LEAST_SKIN 2e-13 /* of the coordinates, which is well above their round-off */

const char *parts_key_of(const larmor_parameter *table, const larmor_parameter *row,
                         const larmor_parameter **owner)
{
    for (; table->name; table++) {
        const size_t length = strlen(table->name);
        if (table->type == LARMOR_TYPE_PARTS && strncmp(row->name, table->name, length) == 0 &&
            row->name[length] == '.') {
            *owner = table;
            return row->name + length + 1;
        }
    }
    return NULL;
}

const struct node *part_shape_node(const struct node *part)
{
    static const char *const keys[] = {"inside", "outside", "mesh"};
    const struct node *node = NULL;
    for (size_t k = 0; !node && k < COUNT_OF(keys); k++)
        node = node_get(part, keys[k]);
    return node;
}

/* A point is inside if a ray from it crosses the mesh an odd number of times. Three oblique rays
 * vote, because any single ray may hit an edge. */
static bool mesh_holds(const struct mesh *mesh, larmor_vec3 x)
{
    static const larmor_vec3 rays[] = {
        {0.5381, 0.6127, 0.5789}, {-0.7253, 0.2917, 0.6236}, {0.1879, -0.8563, -0.4811}};
    size_t odd = 0;
    for (size_t k = 0; k < COUNT_OF(rays); k++)
        odd += mesh_count_ahead(mesh, x, rays[k]) % 2;
    return odd > 1;
}

bool part_encloses(const struct shaped_part *part, larmor_vec3 x)
{
    return part->solid && mesh_holds(mesh_of(&part->barrier), frame_enter(&part->frame, x));
}

static double clearance(const larmor_part *described, const double *x, double limit)
{
    const struct shaped_part *part = (const struct shaped_part *)described;
    const struct mesh *mesh = mesh_of(&part->barrier);
    const larmor_vec3 at = larmor_vec_of(x);
    if (!mesh)
        return barrier_clearance(&part->barrier, at);
    return (part->solid && mesh_holds(mesh, at) ? -1 : 1) * mesh_distance(mesh, at, limit);
}

static double bounded(double coordinate)
{
    return isfinite(coordinate) ? coordinate : 0;
}

static size_t count_corners(const larmor_part *part)
{
    return (part->form == LARMOR_FORM_TRIANGLES ? 3 : 2) * part->count;
}

/* Corner n of a part, as a point in space on its surface. */
static larmor_vec3 corner_of(const larmor_part *part, size_t n)
{
    if (part->form == LARMOR_FORM_TRIANGLES)
        return larmor_vec_of(part->corners + 3 * n);
    const double *end = n % 2 ? part->edges[n / 2].to : part->edges[n / 2].from;
    if (part->form == LARMOR_FORM_PLANAR)
        return larmor_vec(end[0], end[1], 0);
    const larmor_vec3 axis = larmor_vec_of(part->axis);
    return larmor_add_scaled(larmor_add_scaled(larmor_vec_of(part->center), bounded(end[1]), axis),
                             bounded(end[0]), direction_tilt(axis, 0, 1, 0));
}

static bool describe(const struct reader *reader, struct shaped_part *part)
{
    const struct shape *shape = &part->barrier.shape;
    larmor_part *described = &part->described;
    memcpy(described->center, shape->center, sizeof shape->center);
    memcpy(described->axis, shape->axis, sizeof shape->axis);
    described->endless = !part->barrier.inside;
    described->clearance = clearance;
    if (!shape->kind->describe)
        return error_input(reader->error, part->shape_node->place,
                           "\"%s\" cannot be the shape of a part; give a sphere",
                           shape->kind->name);
    return shape->kind->describe(reader, shape, described) &&
           (described->count ||
            error_input(reader->error, part->shape_node->place,
                        "the part \"%s\" has no area; give it a thickness along two axes",
                        described->name));
}

/* A closed mesh that encloses another part is a thin can, and not a solid body. */
static bool is_solid(const struct shaped_part *part, const struct shaped_part *parts, size_t count)
{
    const struct mesh *mesh = mesh_of(&part->barrier);
    bool solid = mesh && mesh->closed;
    for (const struct shaped_part *other = parts; solid && other < parts + count; other++) {
        bool within = other != part;
        for (size_t n = 0; within && n < count_corners(&other->described); n++) {
            const larmor_vec3 x = corner_of(&other->described, n);
            within = mesh_holds(mesh, x) || mesh_find(mesh, x, SIZE_MAX) != SIZE_MAX;
        }
        solid = !within;
    }
    return solid;
}

static double shortest_edge(const larmor_part *part, double size)
{
    for (size_t n = 0; part->form != LARMOR_FORM_TRIANGLES && n < part->count; n++) {
        const larmor_edge *edge = &part->edges[n];
        size = fmin(size, hypot(edge->to[0] - edge->from[0], edge->to[1] - edge->from[1]));
    }
    return size;
}

bool parts_describe(const struct reader *reader, struct shaped_part *parts, size_t count)
{
    double size = 0;
    for (struct shaped_part *part = parts; part < parts + count; part++) {
        if (!describe(reader, part))
            return false;
        for (size_t n = 0; n < count_corners(&part->described); n++)
            size = fmax(size, larmor_norm(corner_of(&part->described, n)));
    }
    for (struct shaped_part *part = parts; part < parts + count; part++) {
        const struct mesh *mesh = mesh_of(&part->barrier);
        part->solid = is_solid(part, parts, count);
        part->skin = SKIN * shortest_edge(&part->described, size) +
                     LEAST_SKIN * (size + larmor_norm(part->frame.origin)) +
                     (mesh ? mesh->rounding : 0);
    }
    return true;
}
