/* A file that takes the place of another whole, or not at all. Both go through a symbolic link. */
#ifndef OUTPUT_REPLACEMENT_H
#define OUTPUT_REPLACEMENT_H

#include "output/file.h"

struct replacement {
    const char *path;
    struct file *claim;
    char *target, *temporary;
    FILE *stream;
};

/* `claim` has the name, and the old file if there is one. Close the replacement in any case. */
bool replacement_open(struct replacement *replacement, const char *path, struct file *claim,
                      struct error *error);
/* The claim passes to the new file. Unless `complete`, it leaves the old file and the error as they
 * are, and returns false. */
bool replacement_close(struct replacement *replacement, bool complete, struct error *error);

#endif
