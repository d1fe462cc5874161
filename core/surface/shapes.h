/* The table of shapes. */
#ifndef SURFACE_SHAPES_H
#define SURFACE_SHAPES_H

#include "surface/shape.h"

/* It ends with NULL. */
extern const struct shape_kind *const shape_kinds[];

/* Reads a map with one shape, such as {sphere: {...}}. The axis is not yet normalised. */
bool shape_read(const struct reader *reader, const struct node *node, const char *name,
                struct shape *shape);
void shape_print(FILE *out, const struct shape *shape);

#endif
