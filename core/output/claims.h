#ifndef OUTPUT_CLAIMS_H
#define OUTPUT_CLAIMS_H

#include "engine/engine.h"
#include "output/file.h"

/* Opens a run's outputs, by role, and changes none. It refuses those that are inputs, that repeat,
 * that cannot be written or that cannot fit. Close the files in any case. */
bool claims_make(const struct engine *engine, struct file *files, struct error *error);

#endif
