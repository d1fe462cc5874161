/* *Facets* are the tiles of the first round, for parts that have no symmetry. */
#ifndef ELECTRODES_SPACE_FACETS_H
#define ELECTRODES_SPACE_FACETS_H

#include "../geometry.h"
#include "tile.h"

struct facets {
    struct tile *tile; /* borrowed */
    size_t count;
};

/* The number of sides of the polygon that replaces a circle. */
int facets_in_circle(const struct geometry *geometry);
/* The error of U that those polygons cause, for 1 V. */
double facets_error(const struct geometry *geometry);
/* The scaled point that results from revolving x, a point (r, z) of the part's outline, by an angle
 * about its axis. */
larmor_vec3 facets_revolve(const struct geometry *geometry, const larmor_part *part, larmor_vec3 x,
                           double angle);
struct edge facets_edge(const larmor_edge *edge);

/* It refuses a part that has no end. The tiles may face either way, until contacts_expose. */
bool facets_create(const struct geometry *geometry, struct facets *facets);

#endif
