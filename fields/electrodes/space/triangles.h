/* The tiles of a part that is made of triangles. */
#ifndef ELECTRODES_SPACE_TRIANGLES_H
#define ELECTRODES_SPACE_TRIANGLES_H

#include "../geometry.h"
#include "tile.h"

/* Appends the part's tiles to a list, which must have room for one tile for each triangle. */
bool triangles_add(const struct geometry *geometry, size_t part, struct tile *tiles, size_t *count);

#endif
