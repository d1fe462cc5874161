/* Writes the loads on walls as VTK's PolyData. */
#ifndef OUTPUT_VTK_H
#define OUTPUT_VTK_H

#include "output/file.h"
#include "results/loads.h"

#define VTK_BEGINNING                                                                              \
    "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"1.0\" "                         \
    "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<PolyData>\n"

/* Replaces the file's content. For a sweep, each array's name ends in the number of its run. */
bool vtk_write_loads(struct file *file, const struct loads *loads, bool swept, struct error *error);

#endif
