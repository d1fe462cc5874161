/* The one entry to the readers of all the formats. */
#ifndef GRID_FILES_H
#define GRID_FILES_H

#include "content.h"

/* Tells the format by the file's first bytes. All that it makes is borrowed. */
bool file_open(const larmor_setup *setup, const char *path, struct opened *opened);
/* NULL after a refusal. */
struct content *file_read(const larmor_setup *setup, const struct opened *opened, size_t index);
/* Adds the B of the parameter "magnetic_file", if that is given. `changing` is true for a
 * series. */
bool file_add_magnetic(struct content *content, bool changing);

#endif
