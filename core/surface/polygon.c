/* The shapes `polygon` and `sheet`: a closed or an open line, which is revolved round the z axis or
 * extruded along it. */
#include "surface/edges.h"

/* The least fraction of its bounding ring that a polygon of births must fill. */
#define LEAST_FILLING 1e-4

/* Indices into the shape's `size`: the bounding ring in r and z, and the polygon's volume. */
enum {
    LEAST_R,
    MOST_R,
    LEAST_Z,
    MOST_Z,
    VOLUME
};

static const struct corners *corners_of(const struct shape *shape)
{
    return &((const struct edges *)shape->data)->corners;
}

static int parts_of(const struct corners *corners, size_t edge)
{
    return corners->arc && corners->arc[edge] != 0 ? CANVAS_PARTS : 1;
}

/* Finds the volume and the bounding ring, with a margin for the bulge of an arc between its
 * samples. */
static void measure(const struct corners *corners, double *size)
{
    size[LEAST_R] = size[LEAST_Z] = HUGE_VAL;
    size[MOST_R] = size[MOST_Z] = -HUGE_VAL;
    for (size_t k = 0; k < corners->edges; k++) {
        const int parts = parts_of(corners, k);
        for (int n = 0; n < parts; n++) {
            const larmor_vec3 a = corners_along(corners, k, (double)n / parts);
            const larmor_vec3 b = corners_along(corners, k, (n + 1.0) / parts);
            const double room = parts > 1 ? larmor_norm(larmor_subtract(b, a)) : 0;
            size[VOLUME] += M_PI / 3 * (a.x * a.x + a.x * b.x + b.x * b.x) * (b.z - a.z);
            size[LEAST_R] = fmin(size[LEAST_R], fmax(a.x - room, 0));
            size[MOST_R] = fmax(size[MOST_R], a.x + room);
            size[LEAST_Z] = fmin(size[LEAST_Z], a.z - room);
            size[MOST_Z] = fmax(size[MOST_Z], a.z + room);
        }
    }
}

static bool read_edges(const struct reader *reader, const struct node *node, bool sheet,
                       struct shape *shape)
{
    struct edges *edges = arena_array(reader->arena, 1, sizeof *edges, reader->error);
    if (!edges || !corners_read(reader, node, sheet, shape, &edges->corners))
        return false;
    measure(&edges->corners, shape->size);
    shape->data = edges;
    return edges_create(edges, reader->arena, reader->error);
}

static bool read_polygon(const struct reader *reader, const struct node *node, struct shape *shape)
{
    return read_edges(reader, node, false, shape);
}

static bool read_sheet(const struct reader *reader, const struct node *node, struct shape *shape)
{
    return read_edges(reader, node, true, shape);
}

static void print(FILE *out, const struct shape *shape)
{
    corners_print(out, corners_of(shape));
}

static double no_thickness(LARMOR_UNUSED const struct shape *shape)
{
    return 0;
}

static larmor_vec3 fill(const struct shape *shape, struct random *random)
{
    const double *size = shape->size;
    for (;;) {
        larmor_vec3 x = shape_fill_annulus(shape, size[LEAST_R], size[MOST_R], random);
        x.z = size[LEAST_Z] + (size[MOST_Z] - size[LEAST_Z]) * random_uniform(random);
        if (edges_distance(shape, x) <= 0)
            return x;
    }
}

static const char *why_unfillable(const struct shape *shape)
{
    const double *size = shape->size;
    const double ring = M_PI * (size[MOST_R] * size[MOST_R] - size[LEAST_R] * size[LEAST_R]) *
                        (size[MOST_Z] - size[LEAST_Z]);
    if (corners_of(shape)->planar)
        return "it has no ends; give a box, or a cylinder with a length";
    return isnormal(ring) && size[VOLUME] > LEAST_FILLING * ring
               ? NULL
               : "it is too thin to fill; make it thicker, or give a file of particles";
}

/* An arc becomes chords, at CANVAS_PARTS to a turn. */
static size_t profile(const struct shape *shape, larmor_vec3 *points)
{
    const struct corners *corners = corners_of(shape);
    size_t count = 0;
    if (corners->planar)
        return 0;
    for (size_t k = 0; k <= corners->edges; k++) {
        const double turns =
            corners->arc && k < corners->edges ? fabs(corners->arc[k]) / (2 * M_PI) : 0;
        const size_t chords = (size_t)fmax(1, ceil(turns * (double)CANVAS_PARTS - 1e-9));
        for (size_t n = 0; points && n < chords; n++)
            points[count + n] =
                n ? corners_along(corners, k, (double)n / (double)chords) : corners->corner[k];
        count += chords;
    }
    return count;
}

/* A planar shape is drawn as its cross-section, and from the side as lines along z. */
static void draw_planar(struct canvas *canvas, const larmor_vec3 *points, size_t count)
{
    const larmor_vec3 along = {0, 0, 1};
    const struct range stretch = canvas_stretch(canvas, larmor_vec(0, 0, 0), along);
    const bool end_on = canvas->dimensions == 2 && stretch.low == stretch.high;
    for (int k = 0; k < (end_on ? 1 : canvas->dimensions == 3 ? 2 : 0); k++) {
        canvas->begin(canvas);
        for (size_t n = 0; n < count; n++)
            canvas->point(canvas,
                          larmor_vec(points[n].x, points[n].z, k ? stretch.high : stretch.low));
    }
    for (size_t n = 0; !end_on && n<count; n += count> 2 ? CANVAS_PARTS / 2 : 1)
        canvas_segment(canvas, larmor_vec(points[n].x, points[n].z, stretch.low),
                       larmor_vec(points[n].x, points[n].z, stretch.high));
}

static void draw(struct canvas *canvas, const struct shape *shape)
{
    const struct corners *corners = corners_of(shape);
    const bool plain = !corners->arc && !corners->planar;
    if (plain)
        canvas_line(canvas, corners->corner, corners->edges + 1, true);
    for (size_t k = 0; !plain && k < corners->edges; k++) {
        larmor_vec3 points[CANVAS_PARTS + 1];
        const size_t parts = (size_t)parts_of(corners, k);
        for (size_t n = 0; n <= parts; n++)
            points[n] = corners_along(corners, k, (double)n / (double)parts);
        if (corners->planar)
            draw_planar(canvas, points, parts + 1);
        else
            canvas_line(canvas, points, parts + 1, true);
    }
}

#define SCHEMA                                                                                     \
    "{<<: *closed, description: 'Revolved round the z axis, or with x and y the same along it',"   \
    " properties: {r: *numbers, z: *numbers, x: *numbers, y: *numbers, file: *text,"               \
    " planar: {type: boolean}, arcs: {anyOf: [*number, *numbers]}}}"

static bool describe(const struct reader *reader, const struct shape *shape, larmor_part *part)
{
    const struct corners *corners = corners_of(shape);
    const larmor_vec3 *corner = corners->corner;
    larmor_edge *edges = arena_array(reader->arena, corners->edges, sizeof *edges, reader->error);
    for (size_t k = 0; edges && k < corners->edges; k++)
        edges[k] = (larmor_edge){{corner[k].x, corner[k].z},
                                 {corner[k + 1].x, corner[k + 1].z},
                                 corners->arc ? corners->arc[k] : 0};
    part->form = corners->planar ? LARMOR_FORM_PLANAR : LARMOR_FORM_REVOLVED;
    return edges && shape_give_edges(reader, edges, corners->edges, part);
}

const struct shape_kind shape_polygon = {
    .name = "polygon",
    .schema = SCHEMA,
    .read = read_polygon,
    .print = print,
    .distance = edges_distance,
    .narrow_gaps = edges_narrow_gaps,
    .stays_outside = edges_stay_outside,
    .stays_inside = edges_stay_inside,
    .profile = profile,
    .fill = fill,
    .why_unfillable = why_unfillable,
    .draw = draw,
    .describe = describe,
};

const struct shape_kind shape_sheet = {
    .name = "sheet",
    .schema = SCHEMA,
    .read = read_sheet,
    .print = print,
    .distance = edges_distance,
    .narrow_gaps = edges_narrow_gaps,
    .stays_outside = edges_stay_outside,
    .stays_inside = edges_stay_inside,
    .thickness = no_thickness,
    .draw = draw,
    .describe = describe,
};
