/* An instance of the field, and what its operations share. */
#ifndef GRID_GRID_H
#define GRID_GRID_H

#include "map.h"
#include "terms.h"

#define NEAREST_AXIS 1e-7 /* of a map's radius: where a gradient round the axis is taken for it */

struct grid {
    struct map map;
    bool has[QUANTITIES];
    const struct term *sole[QUANTITIES]; /* where one term is all of a static quantity */
    larmor_vec3 offset;
    larmor_box bounds;
    bool zero_outside;
    larmor_extension extensions[2];
};

/* A batch in the map's own coordinates. */
struct local {
    larmor_vectors x;
    larmor_scalars r, arc;
    struct site site;
};

void grid_enter(const struct grid *grid, const larmor_points *points, struct local *local);

/* These set the field's operations: those that give values, and those that tell its shape. */
void grid_offer_values(struct grid *grid, larmor_field *field);
void grid_offer_geometry(struct grid *grid, larmor_field *field);

#endif
