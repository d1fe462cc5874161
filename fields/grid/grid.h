/* An instance of the field, and what its operations share. */
#ifndef GRID_GRID_H
#define GRID_GRID_H

#include "map.h"
#include "terms.h"

#define NEAREST_AXIS 1e-7 /* of the map's radius: a point nearer than this counts as on the axis */

struct grid {
    struct map map;
    bool has[QUANTITIES];
    const struct term *sole[QUANTITIES]; /* the term that is all of a static quantity, or NULL */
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

/* Converts the points to the map's own coordinates. */
void grid_enter(const struct grid *grid, const larmor_points *points, struct local *local);

/* These set the field's operations: those that give values, and those that tell its shape. */
void grid_offer_values(struct grid *grid, larmor_field *field);
void grid_offer_geometry(struct grid *grid, larmor_field *field);

#endif
