/* Short forms of HDF5's calls. A failure gives a negative handle, which makes later calls fail too,
 * so a caller gathers results in one flag. */
#ifndef HDF5_OBJECTS_H
#define HDF5_OBJECTS_H

#include "base/error.h"

#include <hdf5.h>

hid_t h5_group(hid_t parent, const char *name);
hid_t h5_array(hid_t parent, const char *name, hid_t type, const hsize_t *shape, size_t rank);
/* Closes a group or a dataset. */
bool h5_close(hid_t object);

/* Attributes, in the exact types that openPMD asks for. A `count` of 0 makes a scalar. */
bool h5_set(hid_t object, const char *name, hid_t type, size_t count, const void *values);
bool h5_set_real(hid_t object, const char *name, double value);
bool h5_set_text(hid_t object, const char *name, const char *text);
bool h5_get_real(hid_t parent, const char *path, const char *name, double *value);

/* These write and read `count` values of a dataset, from the index `first` on. */
bool h5_write(hid_t dataset, hid_t type, uint64_t first, size_t count, const void *values);
bool h5_read(hid_t parent, const char *path, hid_t type, uint64_t first, size_t count,
             void *values);

struct h5_names {
    char **name;
    size_t count, capacity;
};

/* Lists a group's members, with shorter names first, so that numbers are in order. Free the names
 * even after a failure. */
bool h5_list(hid_t parent, const char *path, struct h5_names *names);
void h5_names_free(struct h5_names *names);

#endif
