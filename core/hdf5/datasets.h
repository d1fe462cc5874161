/* The datasets of an input file. */
#ifndef HDF5_DATASETS_H
#define HDF5_DATASETS_H

#include "hdf5/visit.h"

/* Gives the object its kind and its shape. */
bool dataset_describe(struct visit *visit, hid_t handle, larmor_hdf5_object *object);
/* Reads a dataset that has been described as numbers: all of it, or if `index` is not NULL, that
 * slice along its first axis. */
const double *dataset_read(struct visit *visit, hid_t handle, const larmor_hdf5_object *object,
                           const size_t *index);

#endif
