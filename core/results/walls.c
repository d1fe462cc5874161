/* Lists the walls, and finds the element of a hit. */
#include "results/walls.h"

#include "source/draw.h"

#include <stdlib.h>

/* A tolerance, as a fraction of the wall's length; a field may draw arcs as chords. */
#define ON_WALL 2e-4
#define MOST_SEGMENTS 1e5

struct listing {
    struct loaded_walls *walls;
    double longest;
    struct arena *arena;
    struct error *error;
    size_t capacity;
    bool ok;

    /* The line that a field is drawing, if it is revolved; before that, each shape's profile. */
    const char *label;
    larmor_vec3 *point;
    size_t points, room;
};

static void add_wall(struct listing *listing, struct loaded_wall wall)
{
    struct loaded_walls *walls = listing->walls;
    wall.name = arena_text(listing->arena, wall.name, listing->error);
    wall.first = walls->elements;
    listing->ok = listing->ok && wall.name &&
                  array_reserve(&walls->wall, &listing->capacity, walls->count + 1, sizeof wall,
                                listing->error);
    if (!listing->ok)
        return;
    walls->wall[walls->count++] = wall;
    walls->elements += wall.count;
}

/* Into how many segments an edge is cut. An edge on the axis stays whole. */
static double parts_of(const struct listing *listing, const larmor_vec3 *ends)
{
    const double length = larmor_norm(larmor_subtract(ends[1], ends[0]));
    return length > 0 && ends[0].x + ends[1].x > 0
               ? fmax(1, ceil(length / listing->longest * (1 - 1e-12)))
               : length > 0;
}

static void add_line(struct listing *listing, const char *name, size_t stop,
                     const larmor_vec3 *point, size_t points)
{
    double segments = 0;
    for (size_t k = 0; k + 1 < points; k++)
        segments += parts_of(listing, point + k);
    listing->ok =
        listing->ok &&
        (segments <= MOST_SEGMENTS ||
         error_input(
             listing->error, NOWHERE,
             "the wall \"%s\" would have more than %.0e segments for its loads; raise \"segment\"",
             name, MOST_SEGMENTS));
    if (!listing->ok || segments == 0)
        return;
    larmor_vec3 *corner =
        arena_array(listing->arena, (size_t)segments + 1, sizeof *corner, listing->error);
    double *distance =
        arena_array(listing->arena, (size_t)segments + 1, sizeof *distance, listing->error);
    listing->ok = corner && distance;
    if (!corner || !distance)
        return;
    size_t count = 0;
    corner[0] = point[0];
    for (size_t k = 0; k + 1 < points; k++) {
        const int parts = (int)parts_of(listing, point + k);
        for (int n = 1; n <= parts; n++, count++) {
            corner[count + 1] = larmor_add_scaled(point[k], (double)n / parts,
                                                  larmor_subtract(point[k + 1], point[k]));
            distance[count + 1] =
                distance[count] + larmor_norm(larmor_subtract(corner[count + 1], corner[count]));
        }
    }
    add_wall(listing, (struct loaded_wall){name, stop, NULL, corner, distance, .count = count});
}

static void add_profile(struct listing *listing, const char *name, size_t stop,
                        const struct shape *shape)
{
    listing->ok = listing->ok && array_reserve(&listing->point, &listing->room,
                                               shape->kind->profile(shape, NULL) + 1,
                                               sizeof *listing->point, listing->error);
    if (listing->ok)
        add_line(listing, name, stop, listing->point, shape->kind->profile(shape, listing->point));
}

static void begin_line(const larmor_pen *pen, const char *label, bool revolved)
{
    struct listing *listing = pen->data;
    if (listing->label)
        add_line(listing, listing->label, NO_STOP, listing->point, listing->points);
    listing->label =
        revolved ? arena_format(listing->arena, listing->error, "%s of the field", label) : NULL;
    listing->points = 0;
}

static void add_point(const larmor_pen *pen, double x, double y, double z)
{
    struct listing *listing = pen->data;
    listing->ok = listing->ok && array_reserve(&listing->point, &listing->room, listing->points + 1,
                                               sizeof *listing->point, listing->error);
    if (listing->ok)
        listing->point[listing->points++] = larmor_vec(hypot(x, y), 0, z);
}

bool loaded_walls_find(struct loaded_walls *walls, const struct scenario *scenario,
                       const struct model *model, struct arena *arena, struct error *error)
{
    const struct stops *stops = &scenario->stops;
    const double longest = scenario->output.longest_segment;
    struct listing listing = {walls, longest > 0 ? longest : HUGE_VAL, arena, error, .ok = true};
    const larmor_pen pen = {begin_line, add_point, &listing};
    /* Two passes over the stops, so that the meshes come first. */
    for (size_t n = 0; n < 2 * stops->count; n++) {
        const size_t k = n % stops->count;
        const struct barrier *barrier = stops_barrier(stops, k);
        const struct mesh *mesh = mesh_of(barrier);
        const char *name = stops->names[stops->stop[k].name];
        if (n == k && mesh)
            add_wall(&listing,
                     (struct loaded_wall){
                         name, k, mesh,
                         .count = mesh->count / (scenario->output.folds_loads ? mesh->copies : 1)});
        if (n != k && barrier && barrier->shape.kind->profile)
            add_profile(&listing, name, k, &barrier->shape);
    }
    fields_outline(model->fields, model->field_count, &pen);
    begin_line(&pen, NULL, false);
    free(listing.point);
    return (!walls->wall || arena_adopt(arena, walls->wall, error)) && listing.ok;
}

struct element loaded_walls_element(const struct loaded_walls *walls, size_t number)
{
    size_t k = 0;
    while (number >= walls->wall[k].first + walls->wall[k].count)
        k++;
    const struct loaded_wall *wall = &walls->wall[k];
    const size_t i = number - wall->first;
    if (wall->mesh)
        return (struct element){k, i, triangle_middle(&wall->mesh->triangle[i]), (double)NAN,
                                triangle_area(&wall->mesh->triangle[i]) *
                                    (double)wall->mesh->count / (double)wall->count};
    const larmor_vec3 middle = larmor_scale(0.5, larmor_add(wall->corner[i], wall->corner[i + 1]));
    return (struct element){k, i, middle, (wall->distance[i] + wall->distance[i + 1]) / 2,
                            2 * M_PI * middle.x * (wall->distance[i + 1] - wall->distance[i])};
}

/* The segment nearest to x. Unless x is known to be a `hit` on this wall, SIZE_MAX if x is off the
 * wall. */
static size_t find_segment(const struct loaded_wall *wall, larmor_vec3 x, bool hit)
{
    const larmor_vec3 at = {hypot(x.x, x.y), 0, x.z};
    double least = hit ? HUGE_VAL : pow(ON_WALL * wall->distance[wall->count], 2);
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < wall->count; i++) {
        const larmor_vec3 edge = larmor_subtract(wall->corner[i + 1], wall->corner[i]);
        const larmor_vec3 to = larmor_subtract(at, wall->corner[i]);
        const double back =
            larmor_max(-1, -larmor_max(0, larmor_dot(to, edge) / larmor_dot(edge, edge)));
        const larmor_vec3 off = larmor_add_scaled(to, back, edge);
        if (larmor_dot(off, off) < least && wall->corner[i].x + wall->corner[i + 1].x > 0) {
            least = larmor_dot(off, off);
            found = i;
        }
    }
    return found;
}

size_t loaded_walls_locate(const struct loaded_walls *walls, const struct scenario *scenario,
                           const struct row *row)
{
    const struct stops *stops = &scenario->stops;
    const bool stopped = row->status == LARMOR_STATUS_STOPPED;
    const size_t stop = stopped && !stops->stop[row->stop].boundary ? row->stop : NO_STOP;
    const larmor_vec3 x = larmor_vec_of(row->x);
    for (size_t k = 0; (stopped || row->status == LARMOR_STATUS_OUTSIDE) && k < walls->count; k++) {
        const struct loaded_wall *wall = &walls->wall[k];
        const size_t index =
            wall->stop != stop ? SIZE_MAX
            : wall->mesh
                ? mesh_find(wall->mesh, x, SIZE_MAX)
                : find_segment(wall, x,
                               stop != NO_STOP && row->t != draw_start_time(scenario, row->id));
        if (index != SIZE_MAX)
            return wall->first + index % wall->count;
    }
    return walls->elements;
}
