/* The key `mesh` of a stop. */
#ifndef MESH_PLACING_H
#define MESH_PLACING_H

#include "document/reader.h"
#include "mesh/files.h"

struct placing {
    const char *path;
    size_t copies;
    double size; /* the file's largest distance from its origin, in the run's unit */
};

/* Reads the file's triangles, and scales, turns, moves and repeats them. */
bool placing_read(const struct reader *reader, const struct node *node, struct triangles *list,
                  struct placing *placing);

#endif
