/* Part of a map, as values on the nodes of a grid, before they become a spline. */
#ifndef GRID_LATTICE_H
#define GRID_LATTICE_H

#include "../shared/spline.h"
#include "quantity.h"

/* It always has three axes, of which some may have a single node. Everything is in SI. */
struct lattice {
    bool round; /* cylindrical: its axes and components are (r, phi, z) */
    size_t count[3];
    const double *node[3]; /* rising */
    enum quantity quantity;
    double *values; /* [z][y][x][component]; NaN for a missing node */

    /* Where a quantity is the sum of several parts. */
    bool alone; /* this holds a single component of a vector, as on a staggered grid */
    size_t component;
    int mode;          /* it goes as cos(m phi) for m = mode > 0, and as sin(m phi) for m = -mode */
    bool imaginary;    /* this is the imaginary part of an oscillating field */
    double whole_size; /* the largest size among the quantity's parts; or 0 */

    bool periodic[3]; /* the last node along this axis is the first again */
};

static inline size_t lattice_components(const struct lattice *lattice)
{
    return lattice->alone || quantity_is_scalar(lattice->quantity) ? 1 : 3;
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
/* Moves the values to a spline that has the same nodes. The lattice's values are invalid
 * afterwards. */
void lattice_hand_over(const struct lattice *lattice, const struct spline *spline);
void lattice_scale(const struct lattice *lattice, double factor);
/* Whether every value is zero. A missing node is not. */
bool lattice_is_zero(const struct lattice *lattice);
/* The size of the largest component of a vector, or the range of a potential. */
double lattice_size(const struct lattice *lattice);

#endif
