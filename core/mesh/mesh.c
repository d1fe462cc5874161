/* Finds where a curve hits a mesh. The curve is halved until the grid of distances shows that a
 * piece is clear, or until the piece is as small as a cell. The tree then gives the triangles near
 * the piece, and each is tested against the piece itself. */
#include "mesh/mesh.h"

#include "base/digest.h"
#include "mesh/placing.h"
#include "mesh/seams.h"

#include <stdlib.h>

#define SKIN 1e-13      /* as a fraction of the mesh's greatest distance from the origin */
#define ROUNDING 2e-7   /* the relative precision of a file's coordinates: floats, or 7 digits */
#define WIDEST_CRACK 10 /* in units of that precision; narrower cracks are welded */

enum {
    MOST_HALVINGS = 60,
    DRAWN_TRIANGLES = 2000
};

static bool prepare(const struct reader *reader, struct triangles *list, struct mesh *mesh)
{
    double furthest = 0;
    mesh->closed = seams_are_closed(list);
    if (!mesh->closed &&
        !seams_weld(list, WIDEST_CRACK * mesh->rounding, &mesh->welded, reader->error))
        return false;
    mesh->closed = mesh->closed || seams_are_closed(list);
    for (size_t n = 0; n < 3 * list->count; n++)
        furthest = larmor_max(furthest, larmor_norm(list->triangle[n / 3].corner[n % 3]));
    mesh->skin = SKIN * furthest;
    if (!tree_create(&mesh->tree, list->triangle, list->count, mesh->skin, reader->arena,
                     reader->error))
        return false;
    return mesh->tree.count
               ? clearance_create(&mesh->clearance, &mesh->tree, reader->arena, reader->error)
               : error_input(reader->error, mesh->node->place,
                             "no triangle of this mesh has an area; export it again");
}

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    struct mesh *mesh = arena_array(reader->arena, 1, sizeof *mesh, reader->error);
    struct triangles list = {0};
    struct placing placing;
    if (!mesh || !placing_read(reader, node, &list, &placing)) {
        free(list.triangle);
        return false;
    }
    *mesh = (struct mesh){node,
                          list.triangle,
                          list.count,
                          placing.copies,
                          digest_bytes(DIGEST_START, list.triangle,
                                       list.count / placing.copies * sizeof *list.triangle),
                          .rounding = ROUNDING * placing.size};
    shape->path = placing.path;
    shape->data = mesh;
    return arena_adopt(reader->arena, list.triangle, reader->error) && prepare(reader, &list, mesh);
}

static void print(FILE *out, const struct shape *shape)
{
    node_print(out, ((const struct mesh *)shape->data)->node);
}

struct finding {
    const struct mesh *mesh;
    larmor_vec3 x;
    size_t other, index;
    double distance;
};

static bool keep_nearest(void *data, size_t index)
{
    struct finding *finding = data;
    const double distance = triangle_distance(&finding->mesh->triangle[index], finding->x);
    if (index != finding->other && distance < finding->distance) {
        finding->distance = distance;
        finding->index = index;
    }
    return false;
}

/* The nearest triangle other than `other`. If none is within `limit`, that is the distance. */
static struct finding find_nearest(const struct mesh *mesh, larmor_vec3 x, size_t other,
                                   double limit)
{
    struct finding finding = {mesh, x, other, SIZE_MAX, limit};
    if (clearance_at(&mesh->clearance, x) < limit)
        (void)tree_search(&mesh->tree, &(struct curve){0, {x}}, limit, keep_nearest, &finding);
    return finding;
}

/* The distance within which a point counts as on the mesh. */
static double contact_of(const struct mesh *mesh)
{
    return WIDEST_CRACK * mesh->rounding + 100 * mesh->skin;
}

size_t mesh_find(const struct mesh *mesh, larmor_vec3 x, size_t other)
{
    return find_nearest(mesh, x, other, contact_of(mesh)).index;
}

double mesh_distance(const struct mesh *mesh, larmor_vec3 x, double limit)
{
    return find_nearest(mesh, x, SIZE_MAX, limit).distance;
}

/* A lower bound, which is exact only very near the mesh. */
static double distance(const struct shape *shape, larmor_vec3 x)
{
    const struct mesh *mesh = shape->data;
    return fmax(clearance_at(&mesh->clearance, x), mesh_distance(mesh, x, contact_of(mesh)));
}

LARMOR_KERNEL(narrow_gaps,
              (const struct shape *shape, double side, size_t count, const larmor_vectors *x,
               double *gap),
              (shape, side, count, x, gap))
{
    const struct clearance own = ((const struct mesh *)shape->data)->clearance;
    larmor_vectors seen;
    LARMOR_FOR_EACH (i, count) {
        const struct glance glance = clearance_glance(&own, larmor_get(x, i));
        larmor_set(&seen, i, larmor_vec(glance.cell, glance.off, glance.beyond));
    }
    for (size_t i = 0; i < count; i++)
        seen.x[i] = (double)own.distance[(int)seen.x[i]];
    LARMOR_FOR_EACH (i, count)
        gap[i] = -larmor_max(
            -gap[i],
            -side * clearance_from(&own, (struct glance){0, seen.y[i], seen.z[i]}, seen.x[i]));
}

/* What the grid of distances says of a piece of a curve. */
enum look {
    CLEAR,
    TOO_LONG,
    NEAR
};

static enum look look_at(const struct mesh *mesh, const struct curve *piece, double level,
                         int depth)
{
    const larmor_vec3 middle =
        larmor_scale(0.5, larmor_add(*piece->point, piece->point[piece->degree]));
    double square = 0;
    for (int k = 0; k < piece->degree; k++) {
        const larmor_vec3 off = larmor_subtract(piece->point[k], middle);
        square = larmor_max(square, larmor_dot(off, off));
    }
    const double room = clearance_at(&mesh->clearance, middle) - level;
    if (!(square < HUGE_VAL) || isnan(middle.x + middle.y + middle.z) ||
        (room > 0 && room * room > square))
        return CLEAR;
    return depth < MOST_HALVINGS && sqrt(square) > fmax(mesh->clearance.cell, level) ? TOO_LONG
                                                                                     : NEAR;
}

static bool stays_clear(const struct mesh *mesh, const struct curve *piece, double level, int depth)
{
    const enum look look = look_at(mesh, piece, level, depth);
    if (look != TOO_LONG)
        return look == CLEAR || !tree_search(&mesh->tree, piece, level, NULL, NULL);
    struct curve before;
    struct curve after;
    curve_split(piece, 0.5, &before, &after);
    return stays_clear(mesh, &before, level, depth + 1) &&
           stays_clear(mesh, &after, level, depth + 1);
}

static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    const struct mesh *mesh = shape->data;
    return stays_clear(mesh, piece, level + mesh->skin, 0);
}

struct search {
    const struct mesh *mesh;
    const struct curve *step; /* NULL for a ray */
    bool first_step;
    const struct curve *piece;
    double first;
    size_t hits;
};

/* The side of the triangle toward which a curve first moves: 1 along triangle_across, -1, or 0. */
static int side_of_departure(const struct triangle *triangle, const struct curve *curve,
                             double skin)
{
    const larmor_vec3 across = triangle_across(triangle);
    for (int k = 1; k <= curve->degree; k++) {
        const double height = plane_height((struct plane){*curve->point, across}, curve->point[k]);
        if (fabs(height) > skin * larmor_norm(across))
            return height > 0 ? 1 : -1;
    }
    return 0;
}

/* A particle that is born on a triangle may start slightly behind it, by rounding. So in its first
 * step, a crossing in the direction of its departure is no hit. */
static bool try_triangle(void *data, size_t index)
{
    struct search *search = data;
    const struct mesh *mesh = search->mesh;
    const struct triangle *triangle = &mesh->triangle[index];
    const double start =
        search->step ? triangle_distance(triangle, *search->step->point) : HUGE_VAL;
    const int spared = search->step && search->first_step && start <= mesh->rounding + mesh->skin
                           ? side_of_departure(triangle, search->step, mesh->skin)
                           : 0;
    const double place = !search->first_step && start <= mesh->skin
                             ? 0
                             : triangle_first_hit(triangle, search->piece, mesh->skin, spared);
    search->first = fmin(search->first, place);
    search->hits += place <= 1;
    return false;
}

static double find_hit(const struct search *search, const struct curve *piece, int depth)
{
    const enum look look = look_at(search->mesh, piece, search->mesh->skin, depth);
    if (look != TOO_LONG) {
        struct search own = *search;
        own.piece = piece;
        if (look == NEAR)
            (void)tree_search(&own.mesh->tree, piece, own.mesh->skin, try_triangle, &own);
        return own.first;
    }
    struct curve halves[2];
    curve_split(piece, 0.5, &halves[0], &halves[1]);
    for (int k = 0; k < 2; k++) {
        const double place = find_hit(search, &halves[k], depth + 1);
        if (place <= 1)
            return (k + place) / 2;
    }
    return NEVER;
}

static double first_hit(const struct shape *shape, const struct curve *curve, bool first_step)
{
    struct search search = {shape->data, curve, first_step, NULL, NEVER, 0};
    return find_hit(&search, curve, 0);
}

size_t mesh_count_ahead(const struct mesh *mesh, larmor_vec3 x, larmor_vec3 direction)
{
    const struct curve ray = {
        1, {x, larmor_add_scaled(x, larmor_norm(x) + 2 * mesh->skin / SKIN, direction)}};
    struct search search = {mesh, NULL, false, &ray, NEVER, 0};
    (void)tree_search(&mesh->tree, &ray, mesh->skin, try_triangle, &search);
    return search.hits;
}

/* Draws the mesh's cut by a plane, and returns whether there is any. Against r, only the half-plane
 * that contains the plane's point is drawn. */
static bool draw_cut(struct canvas *canvas, const struct mesh *mesh, struct plane plane)
{
    bool any = false;
    for (const struct triangle *one = mesh->triangle; one < mesh->triangle + mesh->count; one++) {
        larmor_vec3 end[3];
        int ends = 0;
        for (int k = 0; k < 3; k++) {
            const larmor_vec3 a = one->corner[k];
            const larmor_vec3 b = one->corner[(k + 1) % 3];
            const double height[] = {plane_height(plane, a), plane_height(plane, b)};
            if ((height[0] < 0) != (height[1] < 0))
                end[ends++] = larmor_add_scaled(a, height[0] / (height[0] - height[1]),
                                                larmor_subtract(b, a));
        }
        if (ends < 2 || (canvas->radial && end->x * plane.point.x + end->y * plane.point.y < 0))
            continue;
        canvas_line(canvas, end, 2, false);
        any = true;
    }
    return any;
}

/* Draws cuts through the mesh's middle. A flat mesh that has no such cut is drawn as triangles. */
static void draw(struct canvas *canvas, const struct shape *shape)
{
    const struct mesh *mesh = shape->data;
    const struct tree_box *box = &mesh->tree.box[1];
    larmor_vec3 middle = {(double)(box->low[0] + box->high[0]) / 2,
                          (double)(box->low[1] + box->high[1]) / 2,
                          (double)(box->low[2] + box->high[2]) / 2};
    bool any = false;
    middle = canvas->radial ? triangle_middle(mesh->triangle) : middle;
    for (int k = 0; k < (canvas->dimensions == 3 ? 3 : 1); k++)
        any |= draw_cut(canvas, mesh,
                        (struct plane){middle, canvas->dimensions == 3
                                                   ? larmor_vec(k == 0, k == 1, k == 2)
                                                   : canvas_view(canvas, middle)});
    for (size_t n = 0; !any && n < mesh->count; n += 1 + mesh->count / DRAWN_TRIANGLES) {
        const larmor_vec3 *corner = mesh->triangle[n].corner;
        canvas_line(canvas, (larmor_vec3[]){corner[0], corner[1], corner[2], corner[0]}, 4, false);
    }
}

static bool describe(const struct reader *reader, const struct shape *shape, larmor_part *part)
{
    const struct mesh *mesh = shape->data;
    struct triangle *kept = arena_array(reader->arena, mesh->count, sizeof *kept, reader->error);
    part->form = LARMOR_FORM_TRIANGLES;
    part->corners = (const double *)kept;
    for (; kept && part->count < mesh->tree.count; part->count++)
        kept[part->count] = mesh->triangle[mesh->tree.order[part->count]];
    return kept;
}

const struct shape_kind shape_mesh = {
    .name = "mesh",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .first_hit = first_hit,
    .draw = draw,
    .describe = describe,
};
