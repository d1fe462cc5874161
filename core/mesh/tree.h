/* A tree of boxes round triangles, for finding those that are near a curve. */
#ifndef MESH_TREE_H
#define MESH_TREE_H

#include "base/arena.h"
#include "mesh/triangle.h"

struct tree_box {
    float low[3], high[3];
};

/* Node n has the children 2n and 2n + 1, which share its triangles evenly. The root is 1. */
struct tree {
    const struct triangle *triangle;
    uint32_t *order; /* the indices of the triangles that have an area, leaf by leaf */
    size_t count;
    struct tree_box *box;
};

/* Triangles that are thinner than `skin` are left out. */
bool tree_create(struct tree *tree, const struct triangle *triangles, size_t count, double skin,
                 struct arena *arena, struct error *error);

/* Calls `visit` for each triangle that may come within `level` of the curve. If `visit` returns
 * true, the search ends and returns true. With a NULL `visit`, it returns whether there is any such
 * triangle. */
bool tree_search(const struct tree *tree, const struct curve *curve, double level,
                 bool (*visit)(void *data, size_t index), void *data);

#endif
