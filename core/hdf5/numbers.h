/* The types of HDF5 that are read as doubles. */
#ifndef HDF5_NUMBERS_H
#define HDF5_NUMBERS_H

#include <hdf5.h>

/* The doubles that one value takes: 1, 2 if it is complex, and 0 if it is no number. */
size_t numbers_in(hid_t type);
/* The type in memory that a number of this type is read as: a double, or a pair of them. The caller
 * closes it. */
hid_t numbers_type(hid_t type);

#endif
