/* The shape `box`. */
#include "surface/box.h"

#include "base/decimal.h"

enum {
    LOW,
    HIGH = 3
};

static bool read(const struct reader *reader, const struct node *node, struct shape *shape)
{
    return read_corners(reader, node, "box", "m", shape->size + LOW, shape->size + HIGH);
}

static void print(FILE *out, const struct shape *shape)
{
    print_vector(out, "{min: ", shape->size + LOW);
    print_vector(out, ", max: ", shape->size + HIGH);
    fputc('}', out);
}

LARMOR_INLINE double distance(const struct shape *shape, larmor_vec3 x)
{
    const larmor_vec3 below = larmor_subtract(larmor_vec_of(shape->size + LOW), x);
    const larmor_vec3 above = larmor_subtract(x, larmor_vec_of(shape->size + HIGH));
    return larmor_max(larmor_max(larmor_max(below.x, above.x), larmor_max(below.y, above.y)),
                      larmor_max(below.z, above.z));
}

SHAPE_GAPS_KERNEL

static bool stays_outside(const struct shape *shape, const struct curve *piece, double level)
{
    for (int k = 0; k < 3; k++) {
        const larmor_vec3 axis = {k == 0, k == 1, k == 2};
        const struct plane upper = {larmor_vec_of(shape->size + HIGH), axis};
        const struct plane lower = {larmor_vec_of(shape->size + LOW), larmor_scale(-1, axis)};
        if (plane_least_height(upper, piece) >= level || plane_least_height(lower, piece) >= level)
            return true;
    }
    return false;
}

static double thickness(const struct shape *shape)
{
    double least = HUGE_VAL;
    for (int k = 0; k < 3; k++)
        least = fmin(least, shape->size[HIGH + k] - shape->size[LOW + k]);
    return least;
}

static larmor_vec3 fill(const struct shape *shape, struct random *random)
{
    const double *size = shape->size;
    double x[3];
    for (int k = 0; k < 3; k++)
        x[k] = size[LOW + k] + (size[HIGH + k] - size[LOW + k]) * random_uniform(random);
    return larmor_vec_of(x);
}

static void draw(struct canvas *canvas, const struct shape *shape)
{
    for (unsigned edge = 0; edge < 24; edge++) {
        const unsigned corner = edge % 8;
        const unsigned other = corner | 1U << edge / 8;
        double ends[2][3];
        for (unsigned k = 0; k < 3; k++) {
            ends[0][k] = shape->size[(corner >> k & 1 ? HIGH : LOW) + k];
            ends[1][k] = shape->size[(other >> k & 1 ? HIGH : LOW) + k];
        }
        if (other != corner)
            canvas_segment(canvas, larmor_vec_of(ends[0]), larmor_vec_of(ends[1]));
    }
}

static bool describe(const struct reader *reader, const struct shape *shape, larmor_part *part)
{
    static const unsigned fan[] = {0, 1, 3, 0, 3, 2}; /* two triangles; bits 0 and 1 pick u and v */
    const double *size = shape->size;
    double *corner = arena_array(reader->arena, 12 * 9, sizeof *corner, reader->error);
    part->form = LARMOR_FORM_TRIANGLES;
    part->corners = corner;
    for (unsigned face = 0; corner && face < 6; face++) {
        const unsigned across = face % 3;
        const unsigned u = (face + 1) % 3;
        const unsigned v = (face + 2) % 3;
        if (size[LOW + u] == size[HIGH + u] || size[LOW + v] == size[HIGH + v] ||
            (face >= HIGH && size[LOW + across] == size[HIGH + across]))
            continue;
        for (size_t n = 0; n < COUNT_OF(fan); n++, corner += 3) {
            corner[across] = size[face];
            corner[u] = size[(fan[n] & 1 ? HIGH : LOW) + u];
            corner[v] = size[(fan[n] & 2 ? HIGH : LOW) + v];
        }
        part->count += 2;
    }
    return corner;
}

const struct shape_kind shape_box = {
    .name = "box",
    .schema = "{<<: *closed, required: [min, max], properties: {min: *point, max: *point}}",
    .read = read,
    .print = print,
    .distance = distance,
    .narrow_gaps = narrow_gaps,
    .stays_outside = stays_outside,
    .stays_inside = shape_holds_points,
    .thickness = thickness,
    .fill = fill,
    .draw = draw,
    .describe = describe,
};

struct shape box_of(const larmor_box *bounds)
{
    struct shape box = {.kind = &shape_box};
    memcpy(box.size + LOW, bounds->min, sizeof bounds->min);
    memcpy(box.size + HIGH, bounds->max, sizeof bounds->max);
    return box;
}
