/* The lines of equal value of a field's potential, or of a named scalar such as its flux. */
#ifndef PLOT_CONTOURS_H
#define PLOT_CONTOURS_H

#include "loader/model.h"
#include "plot/sketch.h"
#include "quantity/catalog.h"

/* Chooses the scalar to draw: the one that --contours asks for, or else the field's first named
 * scalar, or else U beneath orbits. `name` gets NULL for none. */
bool contours_choose(const char **name, const char *asked, const struct model *model,
                     bool beneath_orbits, struct error *error);
/* Fills the frame of a two-dimensional panel. The scalar is sampled in the plane of the panel's
 * axes, through the origin. */
void contours_draw(struct sketch *sketch, const struct model *model, const struct catalog *catalog,
                   const char *name);

#endif
