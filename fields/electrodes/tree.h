/* A quadtree or an octree that covers all of space. A cell is made when a point first falls into
 * it. Its content depends on its place alone, so no result depends on the order of the requests. */
#ifndef ELECTRODES_TREE_H
#define ELECTRODES_TREE_H

#include <larmor/kernel.h>

#include <stdatomic.h>

#define TREE_SIDE 3.75 /* of the first root, in scaled lengths */

enum {
    TREE_ROOTS = 100, /* nested root cells, each twice as large as the one before */
    TREE_BITS = 52,
    INDEX_DEPTH = 7 /* the depth at which `index` lists the squares of the first root */
};

struct cell_box {
    larmor_vec3 center;
    double half;
    int root;
    bool last; /* it cannot be divided */
};

/* The first member of what a solver keeps in a cell. */
struct cell {
    bool leaf;
    _Atomic(struct cell *) child[8];
};

/* Returns a cell from tree_allocate, or NULL. It may be called by several threads at once. */
typedef struct cell *cell_maker(const void *data, const struct cell *parent,
                                const struct cell_box *box);

struct tree {
    _Atomic(struct cell *) root[TREE_ROOTS];
    _Atomic(const struct cell *)
        index[1 << 2 * INDEX_DEPTH]; /* NULL until a point has been there */
    larmor_vec3 low; /* the fraction of a root's side that lies below zero, along each axis */
    bool cubes;
    cell_maker *make;
    const void *data;
};

/* Zero lies at a third or two thirds of each cell that holds it, so that no boundary between cells
 * runs along an axis of symmetry. If `round`, x is a radius, and the roots begin at x = 0. */
void tree_prepare(struct tree *tree, bool cubes, bool round, cell_maker *make, const void *data);
void tree_free(struct tree *tree);
/* A zeroed cell of `size` bytes, with `leaf` set; NULL if memory has run out. */
void *tree_allocate(size_t size, bool leaf);

/* A point's coordinates within its root, as fractions with TREE_BITS bits. */
struct address {
    uint64_t x, y, z;
};

LARMOR_INLINE bool tree_in_root(larmor_vec3 x, double side)
{
    return (fabs(x.x) < 0.33 * side) & (fabs(x.y) < 0.33 * side) & (fabs(x.z) < 0.33 * side);
}

LARMOR_INLINE struct address tree_address(const struct tree *tree, larmor_vec3 x, double side)
{
    const larmor_vec3 share =
        larmor_scale((double)(UINT64_C(1) << TREE_BITS), larmor_add_scaled(tree->low, 1 / side, x));
    return (struct address){(uint64_t)(int64_t)share.x, (uint64_t)(int64_t)share.y,
                            (uint64_t)(int64_t)share.z};
}

LARMOR_INLINE size_t tree_child(struct address at, int bit)
{
    return (at.x >> bit & 1) | (at.y >> bit & 1) << 1 | (at.z >> bit & 1) << 2;
}

LARMOR_INLINE size_t tree_slot(struct address at)
{
    return at.x >> (TREE_BITS - INDEX_DEPTH) | at.y >> (TREE_BITS - INDEX_DEPTH) << INDEX_DEPTH;
}

/* Returns the leaf at an address, after making any missing cells on the way down. */
const struct cell *tree_grow(struct tree *tree, int root, struct address at);

/* The leaf that holds a point. NULL if the point is not finite or is beyond the last root, or if
 * memory has run out. In a quadtree, z must be 0. */
const struct cell *tree_find(struct tree *tree, larmor_vec3 x);

/* As tree_find, for a point in the first root of a quadtree. It is quick if the leaf exists
 * already. */
LARMOR_INLINE const struct cell *tree_find_square(struct tree *tree, struct address at)
{
    int bit = TREE_BITS - INDEX_DEPTH;
    const struct cell *cell =
        atomic_load_explicit(&tree->index[tree_slot(at)], memory_order_acquire);
    while (cell && !cell->leaf)
        cell = atomic_load_explicit(&cell->child[tree_child(at, --bit)], memory_order_acquire);
    return cell ? cell : tree_grow(tree, 0, at);
}

#endif
