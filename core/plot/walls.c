/* Collects the edges that a shape or a field draws in r and z, and joins them into walls. */
#include "plot/walls.h"

#include "plot/endings.h"

#include <stdlib.h>

#define JOINED 1e-9 /* two ends meet if they are within this fraction of the wall's size */

struct edge {
    double end[2][2]; /* r and z */
};

struct collector {
    struct canvas canvas; /* must be first: the callbacks cast it to the collector */
    struct figure *figure;
    struct wall **link;
    const char *name;
    const struct shape *shape; /* NULL for a field's line */
    struct edge *edge;
    size_t edges, capacity;
    larmor_vec3 latest;
    bool in_line, unfit, failed;
};

static void begin_line(struct canvas *canvas)
{
    ((struct collector *)canvas)->in_line = false;
}

/* Tests for symmetry round z: the distance from x to the shape must not change as x is turned round
 * the axis. */
static bool is_revolved(const struct shape *shape, larmor_vec3 x)
{
    const double r = hypot(x.x, x.y);
    const double distance = shape->kind->distance(shape, x);
    for (int angle = 1; angle <= 3; angle++) {
        const larmor_vec3 turned = {r * cos(angle), r * sin(angle), x.z};
        if (!(fabs(shape->kind->distance(shape, turned) - distance) <= 1e-6 * larmor_norm(x)))
            return false;
    }
    return true;
}

/* Collects the edge that ends at x. A shape draws both sides of the axis, and only x >= 0 is
 * kept. */
static void add_point(struct canvas *canvas, larmor_vec3 x)
{
    struct collector *collector = (struct collector *)canvas;
    const larmor_vec3 from = collector->latest;
    const double grain = JOINED * larmor_norm(larmor_subtract(x, from));
    const bool wanted =
        collector->in_line && fmin(from.x, x.x) >= -grain && fmax(from.x, x.x) > grain && grain > 0;
    collector->unfit |= collector->shape && !is_revolved(collector->shape, x);
    collector->latest = x;
    collector->in_line = true;
    collector->failed |=
        wanted && !array_reserve(&collector->edge, &collector->capacity, collector->edges + 1,
                                 sizeof *collector->edge, collector->figure->error);
    if (wanted && !collector->failed)
        collector->edge[collector->edges++] = (struct edge){{{from.x, from.z}, {x.x, x.z}}};
}

/* Finds the outermost edge that crosses half the height, and the point where it does. `size` gets
 * the largest distance of any end from the origin. */
static size_t find_start(const struct collector *collector, struct wall_corner *start, double *size)
{
    struct range heights = EMPTY_RANGE;
    size_t best = collector->edges;
    *size = 0;
    for (size_t n = 0; n < 2 * collector->edges; n++) {
        const double *end = collector->edge[n / 2].end[n % 2];
        heights = range_with(heights, end[1]);
        *size = fmax(*size, hypot(end[0], end[1]));
    }
    *start = (struct wall_corner){0, heights.low / 2 + heights.high / 2, 0};
    for (size_t n = 0; n < collector->edges; n++) {
        const double *a = collector->edge[n].end[0];
        const double *b = collector->edge[n].end[1];
        const double share = (start->z - a[1]) / (b[1] - a[1]);
        if (share >= 0 && share <= 1 && a[0] + share * (b[0] - a[0]) > start->r) {
            start->r = a[0] + share * (b[0] - a[0]);
            best = n;
        }
    }
    return best;
}

/* Adds corners after `at`, or before it if `way` is -1: the point `first`, and then the far end of
 * each edge that joins on. It removes those edges, and returns the last corner. */
static struct wall_corner *follow(struct collector *collector, struct wall_corner *at,
                                  const double *first, int way, double size)
{
    double next[] = {first[0], first[1]};
    for (bool found = true; found;) {
        at[way] = (struct wall_corner){
            next[0], next[1], at->distance + way * hypot(next[0] - at->r, next[1] - at->z)};
        at += way;
        found = false;
        for (size_t n = 0; !found && n < 2 * collector->edges; n++) {
            struct edge *edge = &collector->edge[n / 2];
            found =
                hypot(edge->end[n % 2][0] - at->r, edge->end[n % 2][1] - at->z) <= JOINED * size;
            if (found) {
                memcpy(next, edge->end[1 - n % 2], sizeof next);
                *edge = collector->edge[--collector->edges];
            }
        }
    }
    return at;
}

/* A closed wall is cut half-way round, so that its outer side is in the middle. */
static void centre_on_start(struct wall *wall)
{
    const size_t count = wall->corners;
    struct wall_corner *corner = wall->corner;
    const double length = corner[count - 1].distance;
    size_t cut = 0;
    while (corner[cut].distance < length / 2)
        cut++;
    const struct wall_corner a = corner[cut - 1];
    const struct wall_corner b = corner[cut];
    const double share = (length / 2 - a.distance) / (b.distance - a.distance);
    const struct wall_corner middle = {a.r + share * (b.r - a.r), a.z + share * (b.z - a.z),
                                       length / 2};
    wall->corner -= count - cut;
    wall->corner[0] = middle;
    memcpy(wall->corner + 1, corner + cut, (count - cut - 1) * sizeof *corner);
    for (size_t k = 0; k < count - cut; k++)
        wall->corner[k].distance -= length;
    corner[cut] = middle;
    wall->corners = count + 1;
}

/* Makes a wall of each connected chain of edges. There may be several, as a tube of infinite length
 * has an inner and an outer one. */
static void finish(struct collector *collector)
{
    struct figure *figure = collector->figure;
    struct wall_corner start;
    double size = 0;
    while (!collector->unfit && !collector->failed) {
        const size_t first = find_start(collector, &start, &size);
        const size_t most = collector->edges + 2;
        if (first == collector->edges)
            break;
        struct wall *wall = arena_array(&figure->arena, 1, sizeof *wall, figure->error);
        struct wall_corner *room =
            arena_array(&figure->arena, 2 * most + 1, sizeof *room, figure->error);
        collector->failed = !wall || !room;
        if (collector->failed)
            break;
        const struct edge edge = collector->edge[first];
        const int upper = edge.end[1][1] > edge.end[0][1];
        collector->edge[first] = collector->edge[--collector->edges];
        room[most] = start;
        struct wall_corner *last = follow(collector, room + most, edge.end[upper], 1, size);
        const double *lower = edge.end[1 - upper];
        wall->closed = hypot(last->r - lower[0], last->z - lower[1]) <= JOINED * size;
        wall->corner = wall->closed ? room + most : follow(collector, room + most, lower, -1, size);
        if (wall->closed) {
            last[1] = (struct wall_corner){
                start.r, start.z, last->distance + hypot(start.r - last->r, start.z - last->z)};
            last++;
        }
        wall->corners = (size_t)(last - wall->corner) + 1;
        wall->name = collector->name;
        if (wall->closed)
            centre_on_start(wall);
        *collector->link = wall;
        collector->link = &wall->next;
    }
    collector->edges = 0;
    collector->unfit = collector->in_line = false;
}

static void begin_stroke(const larmor_pen *pen, const char *label, bool revolved)
{
    struct collector *collector = pen->data;
    struct figure *figure = collector->figure;
    finish(collector);
    collector->unfit = !revolved;
    collector->name = arena_text(&figure->arena, label, figure->error);
    collector->failed |= !collector->name;
}

static void add_to_stroke(const larmor_pen *pen, double x, double y, double z)
{
    add_point(pen->data, larmor_vec(x, y, z));
}

bool walls_find(struct wall **walls, struct figure *figure, const struct scenario *scenario,
                const struct model *model, struct range heights)
{
    struct collector collector = {
        {2, true, {{1, 0, 0}, {0, 0, 1}}, {{0, 0}, heights}, begin_line, add_point},
        figure,
        walls,
        .unfit = true};
    *walls = NULL;
    fields_outline(model->fields, model->field_count,
                   &(larmor_pen){begin_stroke, add_to_stroke, &collector});
    finish(&collector);
    for (size_t k = 0; k < scenario->stops.count; k++) {
        const struct barrier *barrier = stops_barrier(&scenario->stops, k);
        if (!barrier || mesh_of(barrier))
            continue;
        collector.shape = &barrier->shape;
        collector.name =
            endings_label_of_stop(figure, scenario->stops.names[scenario->stops.stop[k].name]);
        collector.failed |= !collector.name;
        barrier->shape.kind->draw(&collector.canvas, &barrier->shape);
        finish(&collector);
    }
    free(collector.edge);
    return !collector.failed;
}

double wall_distance(const struct wall *wall, double r, double z, double *gap)
{
    double least = HUGE_VAL;
    double distance = 0;
    for (const struct wall_corner *a = wall->corner; a + 1 < wall->corner + wall->corners; a++) {
        const double length = a[1].distance - a->distance;
        const double along[] = {a[1].r - a->r, a[1].z - a->z};
        const double inner = (r - a->r) * along[0] + (z - a->z) * along[1];
        const double share = inner <= 0                 ? 0
                             : inner >= length * length ? 1
                                                        : inner / (length * length);
        const double off[] = {r - a->r - share * along[0], z - a->z - share * along[1]};
        const double square = off[0] * off[0] + off[1] * off[1];
        distance = square < least ? a->distance + share * length : distance;
        least = square < least ? square : least;
    }
    *gap = sqrt(least);
    return distance;
}

double wall_area(const struct wall *wall, struct range distances)
{
    double area = 0;
    for (const struct wall_corner *a = wall->corner; a + 1 < wall->corner + wall->corners; a++) {
        const double low = fmax(distances.low, a->distance);
        const double high = fmin(distances.high, a[1].distance);
        if (high > low)
            area += (high - low) * (a->r + (a[1].r - a->r) * ((low + high) / 2 - a->distance) /
                                               (a[1].distance - a->distance));
    }
    return area;
}
