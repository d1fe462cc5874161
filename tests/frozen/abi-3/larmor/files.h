/* An extension of every setup: reading files that are binary, or many.
 *
 * Each `path` is one that a parameter of the type LARMOR_TYPE_FILE or LARMOR_TYPE_FILE_LIST gives.
 * A file that is packed with gzip is read as what it holds. */
#ifndef LARMOR_FILES_H
#define LARMOR_FILES_H

#include <larmor/plugin.h>

#define LARMOR_FILES "larmor.files"

typedef struct larmor_bytes {
    const unsigned char *data;
    size_t length;
} larmor_bytes;

typedef struct larmor_files {
    /* Copies up to `size` of the first bytes, from which to tell the format, and gives their
     * number. That is 0 for a pipe, and for a file that cannot be read: `read_text` says why. */
    size_t (*peek)(const larmor_setup *setup, const char *path, void *head, size_t size);
    /* What these two return is borrowed. If one gives NULL, return false from `create`. To refuse a
     * binary file, give `refuse_in` a text that has only the path, and NULL for the place. */
    const larmor_bytes *(*read_bytes)(const larmor_setup *setup, const char *path);
    const larmor_text *(*read_text)(const larmor_setup *setup, const char *path);
    /* Calls `work` with a setup of its own, and returns its result. All memory from that setup,
     * from `allocate` too, is freed afterwards, so that many files take no more memory than one.
     * Set `again` for each file after the first: the notes of that call are then dropped, and so is
     * any warning whose identifier the instance has used before. */
    bool (*apart)(const larmor_setup *setup, bool again,
                  bool (*work)(const larmor_setup *setup, void *data), void *data);
} larmor_files;

static inline __attribute__((unused)) const larmor_files *larmor_files_of(const larmor_setup *setup)
{
    return (const larmor_files *)larmor_extension_find(setup->extensions, LARMOR_FILES);
}

#endif
