/* Reads Larmor's own openPMD files back, as a stream of CSV. */
#ifndef HDF5_READER_H
#define HDF5_READER_H

#include "output/openpmd.h"

FILE *openpmd_read_as_csv(const char *path, struct error *error);

#endif
