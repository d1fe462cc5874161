/* A file of named arrays, as NumPy, VTK and plain HDF5 have. The names and the parameters tell
 * which array is which field. */
#ifndef GRID_COLLECTION_H
#define GRID_COLLECTION_H

#include "../content.h"

#define WHOLE SIZE_MAX

enum {
    MOST_RANK = 5,
    MOST_ARRAYS = 1000
};

struct stored {
    const char *name; /* "" for the one array of a .npy file */
    size_t rank;
    size_t shape[MOST_RANK];
    bool fortran; /* the first index runs fastest, and else the last */
    bool complex;
    const char *unit; /* NULL if the file does not say */
    const void *own;  /* the reader's private data */
};

struct collection {
    struct cursor file;
    struct stored *array;
    size_t count;
    /* Reads all of an array if `slice` is WHOLE, and else the part whose first index is `slice`.
     * The real and imaginary parts of a complex number are adjacent. NULL after a refusal. */
    const double *(*read)(const struct collection *collection, const struct stored *array,
                          size_t slice);
    const void *own;
    double time; /* NaN unless the file gives one beside its arrays */

    /* The nodes, for a format that has its own grid (VTK); otherwise NULL. The arrays' first three
     * indices are then z, y and x, with a value for each node or for each cell. */
    const double *node[3];
    size_t nodes[3];
};

/* Borrows an empty collection, with room for MOST_ARRAYS. */
struct collection *collection_create(const struct opened *opened);
/* NULL after a refusal. */
struct stored *collection_add(struct collection *collection, const char *name, size_t length);
/* NULL if there is none. A slash at the start of a name does not count. */
const struct stored *collection_find(const struct collection *collection, const char *name);
/* The names of its arrays, for a message. */
void collection_list(const struct collection *collection, char *text, size_t size);

#endif
