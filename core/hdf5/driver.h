/* Lets HDF5 write through a journal. Its own drivers leave a damaged file when they are killed. */
#ifndef HDF5_DRIVER_H
#define HDF5_DRIVER_H

#include "output/journal.h"

#include <hdf5.h>

struct driver {
    struct journal journal;
    uint64_t allocated; /* the size that HDF5 wants the file to have */
};

/* File access properties that use the driver, or a negative number on failure. The driver never
 * reports a failed write to HDF5, which could then not even close the file. Look in journal.failure
 * instead. */
hid_t driver_properties(struct driver *driver);

#endif
