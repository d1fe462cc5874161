/* One snapshot of a changing field, taken as static. */
#ifndef GRID_FROZEN_H
#define GRID_FROZEN_H

#include "map.h"

/* Notes which snapshot is used, and warns if the run outlasts the field that it shows. */
void frozen_tell(const larmor_setup *setup, const struct map *map, const char *path);

#endif
