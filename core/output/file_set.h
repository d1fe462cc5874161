/* A run's output files and its checkpoint, as one set. */
#ifndef OUTPUT_FILE_SET_H
#define OUTPUT_FILE_SET_H

#include "engine/engine.h"
#include "output/file.h"

enum {
    FILE_SET_CHECKPOINT = OUTPUT_ROLES, /* not open as long as no checkpoint exists */
    FILE_SET_SIZE
};

/* Opens and locks a run's outputs, indexed by role, and its checkpoint, without changing any. It
 * refuses a file that is an input, is named twice, is locked by another run, cannot be written or
 * cannot fit on its disk. `files` has FILE_SET_SIZE zeroed entries. Close them even after a
 * failure. */
bool file_set_open(const struct engine *engine, struct file *files, struct error *error);
bool file_set_close(struct file *files, struct error *error);
/* Whether the run reads this file. Files are compared by device and inode, so links and other
 * spellings of a path count. */
bool path_is_input(const struct engine_plan *plan, const char *path);

#endif
