/* Reads a map from a collection of named arrays. */
#ifndef GRID_NAMED_H
#define GRID_NAMED_H

#include "collection.h"

/* Finds the arrays' roles, layout and times, and fills in the rest of `opened`. */
bool named_open(const struct collection *collection, struct opened *opened);

#endif
