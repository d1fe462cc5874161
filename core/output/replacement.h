/* Replaces a file whole or not at all. If the path is a symbolic link, the link's target is
 * replaced. */
#ifndef OUTPUT_REPLACEMENT_H
#define OUTPUT_REPLACEMENT_H

#include "output/file.h"

struct replacement {
    const char *path;
    struct file *claim;
    char *target, *temporary;
    FILE *stream;
};

/* `claim` holds the lock on the name, and on the old file if there is one. Close the replacement
 * even after a failure. */
bool replacement_open(struct replacement *replacement, const char *path, struct file *claim,
                      struct error *error);
/* If `complete`, puts the new file in place and moves the claim to it. Otherwise it removes the new
 * file, leaves the old file and the error as they are, and returns false. */
bool replacement_close(struct replacement *replacement, bool complete, struct error *error);

#endif
