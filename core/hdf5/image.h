/* Makes an HDF5 file in memory, and then writes its bytes to the file that the run has claimed. If
 * the writing is cut short, HDF5 refuses the file, so it cannot be mistaken for a whole one. */
#ifndef HDF5_IMAGE_H
#define HDF5_IMAGE_H

#include "output/file.h"

#include <hdf5.h>

bool image_write(struct file *file, bool (*fill)(hid_t made, const void *data), const void *data,
                 struct error *error);

#endif
