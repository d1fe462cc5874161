/* A run's output files and its checkpoint, as one set. */
#ifndef OUTPUT_FILE_SET_H
#define OUTPUT_FILE_SET_H

#include "engine/engine.h"
#include "output/file.h"

enum {
    FILE_SET_CHECKPOINT = OUTPUT_ROLES, /* it is not open while there is none */
    FILE_SET_SIZE
};

/* Opens and locks a run's outputs, by role, and its checkpoint, and changes none. It refuses those
 * that are inputs, that repeat, that another run has, that cannot be written or that cannot fit.
 * `files` are FILE_SET_SIZE zeroed ones. Close them in any case. */
bool file_set_open(const struct engine *engine, struct file *files, struct error *error);
bool file_set_close(struct file *files, struct error *error);
/* By identity, not by name, so that links and other spellings of a path are seen through. */
bool path_is_input(const struct engine_plan *plan, const char *path);

#endif
