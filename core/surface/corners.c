/* Reads corners and arcs, and refuses a polygon that crosses itself. */
#include "surface/corners.h"

#include "base/bounds.h"
#include "base/decimal.h"

#define LEAST_ARC 1e-7 /* radians; the centre of a flatter one is lost in round-off */

enum {
    R,
    Z,
    X,
    Y,
    FILE_KEY,
    PLANAR,
    ARCS
};
static const char *const keys[] = {"r", "z", "x", "y", "file", "planar", "arcs"};

enum {
    CHORDS = 24 /* that replace an arc when a polygon is checked */
};

larmor_vec3 corners_center(const struct corners *corners, size_t edge)
{
    const larmor_vec3 *end = corners->corner + edge;
    const larmor_vec3 left = {end[0].z - end[1].z, 0, end[1].x - end[0].x};
    const double cosine = cos(corners->arc[edge] / 2);
    return larmor_add_scaled(larmor_scale(0.5, larmor_add(end[0], end[1])),
                             fabs(cosine) < 1e-15 ? 0 : cosine / sin(corners->arc[edge] / 2) / 2,
                             left);
}

larmor_vec3 corners_along(const struct corners *corners, size_t edge, double share)
{
    const larmor_vec3 *end = corners->corner + edge;
    const larmor_vec3 chord = larmor_subtract(end[1], end[0]);
    const double half = corners->arc ? corners->arc[edge] / 2 : 0;
    const double length = half != 0 ? sin(share * half) / sin(half) : share;
    const double turn = (share - 1) * half;
    return larmor_add_scaled(end[0], length,
                             larmor_vec(chord.x * cos(turn) - chord.z * sin(turn), 0,
                                        chord.x * sin(turn) + chord.z * cos(turn)));
}

static bool read_file(const struct reader *reader, const struct node *node, size_t first,
                      struct shape *shape, struct table *table)
{
    const struct table_column columns[] = {{keys[first], "m", "mm"}, {keys[first + 1], "m", "mm"}};
    struct table_file file = {0};
    const bool ok =
        read_input_path(reader, node, "file", &shape->path) &&
        table_open(&file, reader->host.tables, shape->path, node->place, &keys[first], 2,
                   reader->error) &&
        table_read(&file, columns, 2, 0, reader->si, reader->arena, table, reader->error);
    table_close(&file);
    shape->remarks = &table->remarks;
    return ok;
}

static bool read_table(const struct reader *reader, const struct node *node, const char *name,
                       const struct node **found, bool *planar, struct shape *shape,
                       struct table *table)
{
    *planar = found[X] || found[Y];
    if (!read_boolean(reader, found[PLANAR], "planar", planar))
        return false;
    const size_t first = *planar ? X : R;
    const size_t other = *planar ? R : X;
    if (found[other] || found[other + 1])
        return error_input(reader->error, node->place,
                           "this %s is both round and planar; give r and z to revolve it round "
                           "the z axis, or x and y to have it the same along z",
                           name);
    if (!read_either(reader, keys, found, first, FILE_KEY) ||
        !read_either(reader, keys, found, first + 1, FILE_KEY))
        return false;
    if (found[FILE_KEY])
        return read_file(reader, found[FILE_KEY], first, shape, table);
    return read_require(reader, node, name, found[first],
                        *planar ? "x: [1, 2, 1.5]" : "r: [1, 2, 1.5], or file: wall.csv") &&
           read_require(reader, node, name, found[first + 1],
                        *planar ? "y: [0, 0, 1]" : "z: [0, 0, 1]") &&
           read_pairs(reader, &found[first], &keys[first], "m", table);
}

/* Positive if c is to the left of the way from a to b. */
static double turn_of(larmor_vec3 a, larmor_vec3 b, larmor_vec3 c)
{
    return (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
}

static bool straddles(const larmor_vec3 *line, const larmor_vec3 *edge)
{
    const double first = turn_of(line[0], line[1], edge[0]);
    const double second = turn_of(line[0], line[1], edge[1]);
    return !(first > 0 && second > 0) && !(first < 0 && second < 0);
}

static bool overlap(double a0, double a1, double b0, double b1)
{
    return !(a0 < b0 && a0 < b1 && a1 < b0 && a1 < b1) &&
           !(a0 > b0 && a0 > b1 && a1 > b0 && a1 > b1);
}

static bool edges_meet(const larmor_vec3 *a, const larmor_vec3 *b)
{
    return overlap(a[0].x, a[1].x, b[0].x, b[1].x) && overlap(a[0].z, a[1].z, b[0].z, b[1].z) &&
           straddles(a, b) && straddles(b, a);
}

/* Refuses edges that meet but are not neighbours. That includes an edge which doubles back on its
 * neighbour, since it then touches a third. */
static bool accept_edges(const struct reader *reader, struct place place, const larmor_vec3 *corner,
                         size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 2; j < count - (i == 0); j++)
            if (edges_meet(&corner[i], &corner[j]))
                return error_input(reader->error, place,
                                   "the polygon crosses or touches itself: its edge from (%g, %g) "
                                   "to (%g, %g) meets "
                                   "that from (%g, %g) to (%g, %g); list the corners in their "
                                   "order round it, each once",
                                   corner[i].x, corner[i].z, corner[i + 1].x, corner[i + 1].z,
                                   corner[j].x, corner[j].z, corner[j + 1].x, corner[j + 1].z);
    return true;
}

/* A last corner that was computed to close the polygon may miss the first by round-off. */
static bool coincide(larmor_vec3 a, larmor_vec3 b, double grain)
{
    return larmor_norm(larmor_subtract(a, b)) <= grain;
}

static bool lies_between(larmor_vec3 a, larmor_vec3 b, larmor_vec3 x, double grain)
{
    return fabs(turn_of(a, b, x)) <= grain * larmor_norm(larmor_subtract(b, a)) &&
           larmor_dot(larmor_subtract(a, x), larmor_subtract(b, x)) <= 0;
}

/* Whether four corners lie on one line, with the middle edge going backward over the other two.
 * Measured walls often have such steps. */
static bool steps_back(const larmor_vec3 *four, double grain)
{
    return lies_between(four[0], four[1], four[2], grain) &&
           lies_between(four[2], four[3], four[1], grain);
}

/* Copies the corners from the table, without repeats and without a polygon's backward steps.
 * Returns the number of edges. */
static size_t gather(const struct table *table, bool sheet, larmor_vec3 *corner, double *arc)
{
    const double *values = table->values;
    double grain = 0;
    size_t count = 0;
    for (size_t i = 0; i < table->rows; i++)
        grain = fmax(grain, grain_at(larmor_vec(values[2 * i], 0, values[2 * i + 1])));
    for (size_t i = 0; i < table->rows; i++) {
        const double r = values[2 * i];
        corner[count] = larmor_vec(fabs(r) <= grain ? 0 : r, 0, values[2 * i + 1]);
        count += !count || !coincide(corner[count], corner[count - 1], grain);
        if (arc)
            arc[count - 1] = arc[i];
        if (!sheet && !arc && count >= 4 && steps_back(&corner[count - 4], grain)) {
            corner[count - 3] = corner[count - 1];
            count -= 2;
        }
    }
    if (sheet)
        return count - (count > 0);
    while (count > 1 && coincide(corner[count - 1], corner[0], grain))
        count--;
    corner[count] = corner[0];
    return count;
}

/* Reads an angle for each edge. A polygon has a closing edge too, unless its last corner is its
 * first. */
static bool read_arcs(const struct reader *reader, const struct node *node,
                      const struct table *table, bool sheet, double **arc)
{
    if (!node || !table->rows)
        return true;
    const double *last = table->values + 2 * (table->rows - 1);
    const larmor_vec3 first = {table->values[0], 0, table->values[1]};
    const size_t edges =
        table->rows - (sheet || coincide(first, larmor_vec(last[0], 0, last[1]), grain_at(first)));
    if (items_count(node) != edges)
        return error_input(reader->error, node->place,
                           "there are %zu edges, and %zu in \"arcs\"; give each edge the angle "
                           "through which it turns left, or 0 if it is straight",
                           edges, items_count(node));
    *arc = arena_array(reader->arena, table->rows, sizeof **arc, reader->error);
    for (size_t k = 0; *arc && k < edges; k++) {
        if (!read_angle(reader, items_at(node, k), "arcs", -359, 359, *arc + k))
            return false;
        (*arc)[k] = fabs((*arc)[k]) < LEAST_ARC ? 0 : (*arc)[k];
    }
    return *arc;
}

/* The corners, with chords in place of each arc. Returns the number of edges. */
static size_t flatten(const struct corners *corners, larmor_vec3 *point)
{
    size_t count = 0;
    for (size_t k = 0; k < corners->edges; k++)
        for (int n = 0; n < (corners->arc && corners->arc[k] != 0 ? CHORDS : 1); n++)
            point[count++] =
                n ? corners_along(corners, k, (double)n / (double)CHORDS) : corners->corner[k];
    point[count] = corners->corner[corners->edges];
    return count;
}

static void reverse(larmor_vec3 *corner, double *arc, size_t edges)
{
    for (size_t i = 1; i < edges - i; i++) {
        const larmor_vec3 other = corner[edges - i];
        corner[edges - i] = corner[i];
        corner[i] = other;
    }
    for (size_t i = 0; arc && 2 * i < edges; i++) {
        const double other = arc[edges - 1 - i];
        arc[edges - 1 - i] = 0 - arc[i];
        arc[i] = 0 - other;
    }
}

/* Checks the corners, and adds twice the polygon's area to *area: negative if it goes clockwise. */
static bool accept_corners(const struct reader *reader, struct place place,
                           const struct corners *corners, double *area)
{
    const bool sheet = corners->sheet;
    larmor_vec3 *point =
        arena_array(reader->arena, (corners->arc ? CHORDS : 1) * corners->edges + 1, sizeof *point,
                    reader->error);
    if (!point)
        return false;
    const size_t count = flatten(corners, point);
    double widest = 0;
    for (size_t i = 0; i <= count; i++) {
        if (!corners->planar && point[i].x < 0)
            return error_input(reader->error, place,
                               "the %s has a %s at r = %g, but r is the distance from the z axis; "
                               "give only the half that has r of zero or more%s",
                               sheet ? "sheet" : "polygon", corners->arc ? "point" : "corner",
                               point[i].x, corners->arc ? ", and check the signs of the arcs" : "");
        *area += i < count ? turn_of(point[0], point[i], point[i + 1]) : 0;
        widest = fmax(widest, point[i].x);
    }
    if (sheet)
        return (count && (corners->planar || widest > 0)) ||
               error_input(reader->error, place,
                           "the sheet has no area; give two corners or more that differ, and are "
                           "not all on the axis");
    return accept_edges(reader, place, point, count) &&
           (isnormal(*area) ||
            error_input(reader->error, place,
                        "the polygon has no area that can be measured; give three corners "
                        "or more that are not in one line"));
}

bool corners_read(const struct reader *reader, const struct node *node, bool sheet,
                  struct shape *shape, struct corners *corners)
{
    const char *name = sheet ? "sheet" : "polygon";
    const struct node *found[COUNT_OF(keys)];
    struct table *table = arena_array(reader->arena, 1, sizeof *table, reader->error);
    if (!table || !read_keys(reader, node, name, keys, COUNT_OF(keys), found) ||
        !read_table(reader, node, name, found, &corners->planar, shape, table))
        return false;
    const struct place place = (found[FILE_KEY] ? found[FILE_KEY] : node)->place;
    const int most = found[ARCS] ? LIMIT_CORNERS / 10 : LIMIT_CORNERS;
    if (table->rows > (size_t)most)
        return error_input(reader->error, place,
                           "the %s has %zu corners, past the limit of %d; leave some out", name,
                           table->rows, most);
    larmor_vec3 *corner =
        arena_array(reader->arena, table->rows + 1, sizeof *corner, reader->error);
    double *arc = NULL;
    double area = 0;
    if (!corner || !read_arcs(reader, found[ARCS], table, sheet, &arc))
        return false;
    *corners =
        (struct corners){corner, arc, gather(table, sheet, corner, arc), corners->planar, sheet};
    if (!accept_corners(reader, place, corners, &area))
        return false;
    if (!sheet && area < 0)
        reverse(corner, arc, corners->edges);
    return true;
}

void corners_print(FILE *out, const struct corners *corners)
{
    const larmor_vec3 *corner = corners->corner;
    const size_t count = corners->edges + corners->sheet;
    for (size_t k = 0; k < count; k++)
        print_real(out, k ? ", " : corners->planar ? "{x: [" : "{r: [", corner[k].x);
    for (size_t k = 0; k < count; k++)
        print_real(out, k ? ", " : corners->planar ? "], y: [" : "], z: [", corner[k].z);
    for (size_t k = 0; corners->arc && k < corners->edges; k++)
        fprintf(out, "%s%s deg", k ? ", " : "], arcs: [",
                decimal_of(corners->arc[k] / (M_PI / 180)).text);
    fputs("]}", out);
}
