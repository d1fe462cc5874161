#ifndef OUTPUT_CLAIMS_H
#define OUTPUT_CLAIMS_H

#include "engine/engine.h"
#include "output/file.h"

enum {
    CLAIM_CHECKPOINT = OUTPUT_ROLES, /* it is not open while there is none */
    CLAIMS
};

/* Opens and locks a run's outputs, by role, and its checkpoint, and changes none. It refuses those
 * that are inputs, that repeat, that another run has, that cannot be written or that cannot fit.
 * `files` are CLAIMS zeroed ones. Close them in any case. */
bool claims_make(const struct engine *engine, struct file *files, struct error *error);
bool claims_close(struct file *files, struct error *error);
/* By identity, not by name, so that links and other spellings of a path are seen through. */
bool claims_is_input(const struct engine_plan *plan, const char *path);

#endif
