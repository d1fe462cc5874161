/* Loading the snapshots that a run needs. */
#ifndef GRID_SERIES_H
#define GRID_SERIES_H

#include "map.h"

/* Loads a series, or a single snapshot. Even after a failure, the caller must destroy
 * map->store. */
bool series_load(const larmor_setup *setup, struct map *map);

#endif
