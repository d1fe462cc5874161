/* Completing a map by its mirror planes. Each is checked against the data. */
#ifndef GRID_MIRRORS_H
#define GRID_MIRRORS_H

#include "../content.h"

/* Applies the mirrors that the file or the parameters state. */
bool mirrors_apply(const struct content *content, struct lattice *lattice);

#endif
