/* What the indices of a collection's arrays run along, and where their nodes are. */
#ifndef GRID_LAYOUT_H
#define GRID_LAYOUT_H

#include "array.h"
#include "roles.h"

struct layout {
    bool timed; /* the first index is the time */
    bool round;
    size_t dimensions; /* in space */
    size_t axis[3];    /* for each spatial index: 0 to 2 for x, y, z, or for r, phi, z */
    const struct stored *coordinate[3], *times; /* NULL where there is no array for them */
    bool told; /* the order is from "axes" or the format, and was not inferred */
};

bool layout_find(const struct collection *collection, const struct roles *roles,
                 struct layout *layout);

/* How the components lie in one time slice of an array, and whether its values are on cells. */
struct indices {
    size_t components, component_stride;
    bool on_cells;
};

/* Sets the counts, nodes and strides of `array`. Refuses a shape that does not fit, or is
 * ambiguous. */
bool layout_place(const struct collection *collection, const struct layout *layout,
                  const struct stored *stored, bool is_vector, struct array *array,
                  struct indices *indices);

#endif
