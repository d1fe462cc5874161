/* The charge on a cross-section, and its potential.
 *
 * A *panel* is an element of the cross-section. Its point at the parameter t, from 0 to 1, lies at
 * the fraction t^power of its edge. A power above 1 absorbs the singularity of the charge at a
 * corner where the panel starts. The charge per unit of t is a polynomial, and the unknowns are its
 * values at Gauss's nodes times their weights. A charge is stored as Q/(4 pi eps0) of a ring, or as
 * Q/(2 pi eps0) per unit length of a line. */
#ifndef ELECTRODES_FLAT_PANELS_H
#define ELECTRODES_FLAT_PANELS_H

#include "../edge.h"

enum {
    NODES = LARMOR_LANES
};

/* Every member is a double, so that a solution's block can hold it. */
struct panel {
    double part, power;
    struct edge edge;
};

struct panels {
    const struct panel *panel;
    size_t count;
    bool round;
    larmor_isa isa;
    double *u, *v; /* the coordinates of each node */
    /* For each panel: within it, a point is too near for Gauss's rule on the nodes. */
    struct panel_ball *ball;
    double to_nodes[NODES][NODES];
};

extern const double gauss_node[NODES]; /* from 0 to 1 */

larmor_vec3 panel_at(const struct panel *panel, double t);

/* `take` is the setup's `allocate` or `borrow`. `list` must live as long as that memory. */
bool panels_create(const larmor_setup *setup, void *(*take)(const larmor_setup *, size_t),
                   const struct panel *list, size_t count, bool round, struct panels *panels);
/* The potential at x of a unit charge at each node. */
void panels_row(const struct panels *panels, larmor_vec3 x, double *row);

#endif
