/* What the readers of the three kinds of HDF5 file share. */
#ifndef GRID_HDF5_H
#define GRID_HDF5_H

#include "array.h"

#include <larmor/hdf5.h>

struct source {
    struct cursor file;
    const larmor_hdf5_file *hdf5;
    const larmor_hdf5_object *root;
};

/* Finds an object by its path. One that is kept in another file is refused, which gives NULL. */
const larmor_hdf5_object *source_find(const struct source *source, const larmor_hdf5_object *group,
                                      const char *path);
/* Refuses unless the attribute has `count` finite numbers. If it is absent and not `required`, the
 * values stay as they are. */
bool source_numbers(const struct source *source, const larmor_hdf5_object *object, const char *name,
                    bool required, size_t count, double *values);
/* The text of an attribute, or "" if there is none. */
const char *source_text(const larmor_hdf5_object *object, const char *name);

/* A component of openPMD, which is a dataset or a constant: its values, its unit and its strides.
 * The last index runs fastest. A constant may lack a shape, and then has a rank of 0. */
struct component {
    const larmor_hdf5_object *object;
    size_t rank, shape[4], stride[4];
    const double *values; /* each followed by its imaginary part if `complex` */
    bool complex, is_zero;
    double unit;
};

bool component_read(const struct source *source, const larmor_hdf5_object *object,
                    struct component *component);

bool openpmd_open(const struct source *source, struct opened *opened);
void fieldmesh_open(struct source *source, struct opened *opened);

#endif
