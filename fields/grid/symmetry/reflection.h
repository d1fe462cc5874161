/* Doubles a lattice by its image in a plane. */
#ifndef GRID_REFLECTION_H
#define GRID_REFLECTION_H

#include "../lattice.h"

#define MISFIT 0.05 /* of the field's size: more than that contradicts a symmetry */

/* A component that flips becomes 2 level - value. */
struct reflection {
    size_t axis;
    double plane;
    bool flips[3]; /* for each component that the lattice has */
    bool floats;   /* the level is found on the plane, as a potential's is; else it is 0 */
    double level;
};

/* Where the nodes of an axis lie, relative to a plane. */
struct side {
    bool above; /* most of the axis is above the plane */
    size_t end; /* the node nearest to the plane */
    double gap; /* from the plane to that node, in cells; negative if the axis crosses it */
    bool touches;
};

static inline bool side_is_near(struct side side)
{
    return side.touches || (side.gap > 0 && side.gap < 0.51);
}

/* `flips` tells which of a vector's three components change sign. A scalar uses the first. */
void reflection_set_flips(struct reflection *reflection, const struct lattice *lattice,
                          const bool *flips);
struct side reflection_side(const struct lattice *lattice, size_t k, double plane);
/* A component that changes sign must equal the level on the plane. Sets the level, and returns the
 * largest departure from it among the nodes of index `end`. */
double reflection_misfit(const struct lattice *lattice, size_t end, struct reflection *reflection);
/* Doubles the lattice. If the halves are more than a cell apart, a missing node is put between
 * them, so that the gap is outside the domain. */
bool reflection_apply(const larmor_setup *setup, struct lattice *lattice,
                      const struct reflection *reflection);

#endif
