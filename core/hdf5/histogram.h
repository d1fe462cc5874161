/* A histogram as HDF5, whose axes are dimension scales, as in netCDF-4. */
#ifndef HDF5_HISTOGRAM_H
#define HDF5_HISTOGRAM_H

#include "output/file.h"

#include <stdio.h>

bool histogram_write_hdf5(struct file *file, const larmor_histogram *histogram,
                          struct error *error);
/* NULL unless the file is a histogram that Larmor wrote. */
FILE *histogram_read_as_csv(const char *path);

#endif
