/* The shape of a stop that is a mesh of triangles. It has no inside: either side stops. */
#ifndef MESH_MESH_H
#define MESH_MESH_H

#include "mesh/clearance.h"
#include "surface/shape.h"

struct mesh {
    const struct node *node;
    const struct triangle *triangle; /* in the file's order, one copy after another */
    size_t count, copies;
    uint64_t digest;
    bool closed;
    double skin;     /* the round-off of the position of a hit */
    double rounding; /* the precision of the file's coordinates */
    double welded;   /* the furthest that a corner was moved, to close a seam */
    struct tree tree;
    struct clearance clearance;
};

extern const struct shape_kind shape_mesh;

/* NULL for another shape, or for none. */
static inline const struct mesh *mesh_of(const struct barrier *barrier)
{
    return barrier && barrier->shape.kind == &shape_mesh ? barrier->shape.data : NULL;
}

/* The index of the triangle on which a point lies, ignoring the triangle `other`; or SIZE_MAX. */
size_t mesh_find(const struct mesh *mesh, larmor_vec3 x, size_t other);
/* The distance from the nearest triangle, or `limit` if that is less. */
double mesh_distance(const struct mesh *mesh, larmor_vec3 x, double limit);
/* How many triangles a ray passes through. */
size_t mesh_count_ahead(const struct mesh *mesh, larmor_vec3 x, larmor_vec3 direction);

#endif
