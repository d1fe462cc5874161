/* A shape, for a stop or for a volume of births, and what each kind of shape provides.
 * No kind need be convex. */
#ifndef SURFACE_SHAPE_H
#define SURFACE_SHAPE_H

#include "base/directions.h"
#include "base/table.h"
#include "document/reader.h"
#include "surface/canvas.h"
#include "surface/crossing.h"

#include <larmor/parts.h>

/* The reader stores each number unchanged, because a scan overwrites it in place. */
struct shape {
    const struct shape_kind *kind;
    double center[3], axis[3]; /* the origin and z, unless they are given */
    double size[6];            /* each kind gives `size` and `data` its own meaning */
    const void *data;
    const char *path;                    /* of the file that it was read from, or NULL */
    const struct table_remarks *remarks; /* on that file */
};

/* A shape with one of its sides closed to particles. */
struct barrier {
    struct shape shape;
    bool inside; /* a particle stops on entering it; else on leaving it */
};

struct shape_kind {
    const char *name;
    /* The JSON Schema of its value, written as YAML. The aliases *size, *point and *way stand for a
     * number, a vector and a direction, and *closed for a map with no other keys. */
    const char *schema;
    bool (*read)(const struct reader *reader, const struct node *node, struct shape *shape);
    void (*print)(FILE *out, const struct shape *shape); /* its value, as YAML */

    /* The signed distance, negative inside. It may be too small in magnitude, but never changes
     * faster than x does. */
    double (*distance)(const struct shape *shape, larmor_vec3 x);
    /* For a batch: lowers each gap to `side` times that distance. */
    void (*narrow_gaps)(larmor_isa isa, const struct shape *shape, double side, size_t count,
                        const larmor_vectors *x, double *gap);
    /* True only if the whole curve is at least `level` outside, or inside. The search for a hit
     * halves a curve until these hold, so they must hold for any clear piece that is short
     * enough. */
    bool (*stays_outside)(const struct shape *shape, const struct curve *piece, double level);
    bool (*stays_inside)(const struct shape *shape, const struct curve *piece, double level);
    /* Optional, for a mesh, which has no inside: replaces that search. A step that begins on the
     * surface hits it at once, unless it is the particle's first step. */
    double (*first_hit)(const struct shape *shape, const struct curve *curve, bool first_step);
    /* Optional, for a wall on which loads are summed: its closed outline round the z axis, as
     * points (r, 0, z). Returns their number, which may be 0, and stores them unless `points` is
     * NULL. */
    size_t (*profile)(const struct shape *shape, larmor_vec3 *points);
    /* Optional, for a shape that can be a foil: its least thickness. */
    double (*thickness)(const struct shape *shape);

    /* Optional: a random point, evenly over the volume; and why this shape cannot be filled, or
     * NULL. */
    larmor_vec3 (*fill)(const struct shape *shape, struct random *random);
    const char *(*why_unfillable)(const struct shape *shape);
    void (*draw)(struct canvas *canvas, const struct shape *shape);
    /* Optional: fills in the surface of a field's part, whose centre and axis are set already. */
    bool (*describe)(const struct reader *reader, const struct shape *shape, larmor_part *part);
};

/* Defines `narrow_gaps` from an inline function `distance`. */
#define SHAPE_GAPS_KERNEL                                                                          \
    LARMOR_KERNEL(narrow_gaps,                                                                     \
                  (const struct shape *shape, double side, size_t count, const larmor_vectors *x,  \
                   double *gap),                                                                   \
                  (shape, side, count, x, gap))                                                    \
    {                                                                                              \
        const struct shape own = *shape;                                                           \
        LARMOR_FOR_EACH (i, count)                                                                 \
            gap[i] = -larmor_max(-gap[i], -side * distance(&own, larmor_get(x, i)));               \
    }

/* `stays_inside` for a convex shape, which contains a curve if it contains the Bezier points. */
bool shape_holds_points(const struct shape *shape, const struct curve *piece, double level);
/* The least height of a curve above the plane through the shape's centre with this normal. */
double shape_least_along(const struct shape *shape, const struct curve *piece, larmor_vec3 normal);
/* The vector from the shape's centre to the middle of a curve's chord. */
larmor_vec3 shape_toward(const struct shape *shape, const struct curve *piece);
/* A random point, evenly over the area between two circles round the shape's axis. */
larmor_vec3 shape_fill_annulus(const struct shape *shape, double inner, double outer,
                               struct random *random);
/* For `describe`: copies the edges into the part, except those that sweep no surface. */
bool shape_give_edges(const struct reader *reader, const larmor_edge *edges, size_t count,
                      larmor_part *part);

#endif
