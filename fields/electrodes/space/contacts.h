/* Where parts without symmetry touch, and which of their tiles other metal covers. */
#ifndef ELECTRODES_SPACE_CONTACTS_H
#define ELECTRODES_SPACE_CONTACTS_H

#include "../geometry.h"
#include "tile.h"

/* Joins the parts that touch. It tests their true surfaces, since a gap may be narrower than the
 * error of the facets. */
bool contacts_find(struct geometry *geometry);
/* Flips each tile to face free space, and removes those that face none. Returns how many
 * are left. */
size_t contacts_expose(const struct geometry *geometry, struct tile *tiles, size_t count);

#endif
