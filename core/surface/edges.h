/* The lines and arcs of a polygon or a sheet, and how far points and curves are from them. */
#ifndef SURFACE_EDGES_H
#define SURFACE_EDGES_H

#include "surface/corners.h"

struct edges {
    struct corners corners;
    struct edge *edge; /* the straight ones */
    struct arc *arc;
    size_t count, arcs;
};

bool edges_create(struct edges *edges, struct arena *arena, struct error *error);

/* The operations of a shape_kind whose `data` is a `struct edges`. */
double edges_distance(const struct shape *shape, larmor_vec3 x);
void edges_narrow_gaps(larmor_isa isa, const struct shape *shape, double side, size_t count,
                       const larmor_vectors *x, double *gap);
bool edges_stay_outside(const struct shape *shape, const struct curve *piece, double level);
bool edges_stay_inside(const struct shape *shape, const struct curve *piece, double level);

#endif
