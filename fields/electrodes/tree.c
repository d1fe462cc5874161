/* Grows the tree without locks. Two threads may make the same cell at once; the first to finish
 * installs its cell, and the other frees its own. */
#include "tree.h"

#include <stdlib.h>

enum {
    DEEPEST = 44, /* in a deeper cell, the spacing of the nodes would be near round-off */
    ALIGNMENT = 64
};

void tree_prepare(struct tree *tree, bool cubes, bool round, cell_maker *make, const void *data)
{
    tree->low = larmor_vec(round ? 0 : 1.0 / 3, 1.0 / 3, cubes ? 1.0 / 3 : 0);
    tree->cubes = cubes;
    tree->make = make;
    tree->data = data;
}

void *tree_allocate(size_t size, bool leaf)
{
    struct cell *cell = aligned_alloc(ALIGNMENT, (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
    if (cell) {
        memset(cell, 0, size);
        cell->leaf = leaf;
    }
    return cell;
}

static void free_cell(struct cell *cell)
{
    for (size_t k = 0; cell && k < sizeof cell->child / sizeof *cell->child; k++)
        free_cell(cell->child[k]);
    free(cell);
}

void tree_free(struct tree *tree)
{
    for (size_t k = 0; k < TREE_ROOTS; k++)
        free_cell(tree->root[k]);
}

static struct cell_box box_of(const struct tree *tree, int root, struct address at, int depth)
{
    const double side = ldexp(TREE_SIDE, root - depth);
    const int shift = TREE_BITS - depth;
    const larmor_vec3 middle = {(double)(at.x >> shift) + 0.5, (double)(at.y >> shift) + 0.5,
                                tree->cubes ? (double)(at.z >> shift) + 0.5 : 0};
    return (struct cell_box){
        larmor_add_scaled(larmor_scale(side, middle), -ldexp(TREE_SIDE, root), tree->low), side / 2,
        root, depth == DEEPEST};
}

const struct cell *tree_grow(struct tree *tree, int root, struct address at)
{
    _Atomic(struct cell *) *link = &tree->root[root];
    const struct cell *parent = NULL;
    for (int depth = 0;; depth++) {
        struct cell *cell = atomic_load(link);
        if (!cell) {
            const struct cell_box box = box_of(tree, root, at, depth);
            struct cell *made = tree->make(tree->data, parent, &box);
            if (atomic_compare_exchange_strong(link, &cell, made))
                cell = made;
            else
                free(made);
        }
        if (cell && !root && !tree->cubes &&
            (depth == INDEX_DEPTH || (depth < INDEX_DEPTH && cell->leaf)))
            atomic_store(&tree->index[tree_slot(at)], cell);
        if (!cell || cell->leaf)
            return cell;
        parent = cell;
        link = &cell->child[tree_child(at, TREE_BITS - 1 - depth)];
    }
}

const struct cell *tree_find(struct tree *tree, larmor_vec3 x)
{
    double side = TREE_SIDE;
    for (int root = 0; root < TREE_ROOTS; root++) {
        if (tree_in_root(x, side))
            return tree_grow(tree, root, tree_address(tree, x, side));
        side *= 2;
    }
    return NULL;
}
