#ifndef OUTPUT_SPACE_H
#define OUTPUT_SPACE_H

#include "engine/engine.h"
#include "output/file.h"

/* Refuses outputs that clearly cannot fit on their disk, and tells of large ones. `files` are the
 * claimed ones, by role. */
bool space_accept(const struct engine *engine, const struct file *files, struct error *error);

#endif
