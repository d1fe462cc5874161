/* Writes a final file in openPMD, with the records that its extension BeamPhysics needs. */
#ifndef HDF5_FINAL_H
#define HDF5_FINAL_H

#include "output/openpmd.h"

bool final_write_hdf5(struct file *file, const struct engine *engine, const struct results *results,
                      struct error *error);

#endif
