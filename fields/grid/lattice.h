/* A map's values on the nodes of its grid, before they become a spline. */
#ifndef GRID_LATTICE_H
#define GRID_LATTICE_H

#include "meaning.h"

/* It always has three axes, of which some may have a single node. Everything is in SI. */
struct lattice {
    bool round; /* its axes and components are (r, phi, z) */
    size_t count[3];
    const double *node[3];
    enum quantity quantity;
    double *values; /* [z][y][x][component]; NaN for a missing node */
};

static inline size_t lattice_components(const struct lattice *lattice)
{
    return lattice->quantity == QUANTITY_U ? 1 : 3;
}

static inline size_t lattice_stride(const struct lattice *lattice, size_t k)
{
    return (k > 0 ? lattice->count[0] : 1) * (k > 1 ? lattice->count[1] : 1);
}

static inline size_t lattice_nodes(const struct lattice *lattice)
{
    return lattice_stride(lattice, 2) * lattice->count[2];
}

static inline size_t lattice_index(const struct lattice *lattice, size_t node, size_t k)
{
    return node / lattice_stride(lattice, k) % lattice->count[k];
}

static inline double *lattice_at(const struct lattice *lattice, size_t node)
{
    return lattice->values + node * lattice_components(lattice);
}

/* Borrows room for the values, which are zero. */
bool lattice_make_room(const larmor_setup *setup, struct lattice *lattice);
/* The size of the largest component of a vector, or the range of a potential. */
double lattice_size(const struct lattice *lattice);

/* Builds the axes from the rows' coordinates, and places each row, whatever their order. It fills
 * one lattice for each quantity that is present. */
bool lattice_read(const struct header *header, const struct meaning *meaning,
                  struct lattice *lattices);
bool lattice_refuse_scattered(const struct header *header, const struct meaning *meaning,
                              const struct lattice *lattice);

#endif
