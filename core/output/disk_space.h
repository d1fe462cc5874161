/* Whether a run's outputs fit on their disks. */
#ifndef OUTPUT_DISK_SPACE_H
#define OUTPUT_DISK_SPACE_H

#include "engine/engine.h"
#include "output/file.h"

/* Refuses outputs that clearly cannot fit on their disk, and tells of large ones. `files` are the
 * claimed ones, by role. */
bool disk_space_accept(const struct engine *engine, const struct file *files, struct error *error);

#endif
