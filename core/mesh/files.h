/* Triangles from STL, in text or binary, and from OBJ. */
#ifndef MESH_FILES_H
#define MESH_FILES_H

#include "base/arena.h"
#include "mesh/triangle.h"

/* A zeroed list is empty. Free `triangle` even after a failure. */
struct triangles {
    struct triangle *triangle;
    size_t count, capacity;
};

/* In the file's order and its own unit. `from` is the place that named the file. */
bool triangles_read(struct triangles *list, const char *path, struct place from,
                    struct error *error);

#endif
