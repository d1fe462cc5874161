/* An output file that is claimed first and emptied later, so that a run which cannot open one of
 * its outputs has touched none. */
#ifndef OUTPUT_FILE_H
#define OUTPUT_FILE_H

#include "scenario/outputs.h"

#include <sys/stat.h>

struct file {
    const char *path; /* NULL unless it is open */
    struct place place;
    int descriptor;
    struct stat identity;
    bool created; /* by file_claim, and so to be removed if it is never begun */
    bool begun;
    uint64_t size;
};

bool file_claim(struct file *file, const struct output_file *wanted, bool read_back,
                struct error *error);
/* Cuts the file to `size` bytes, and goes on from there. */
bool file_begin(struct file *file, uint64_t size, struct error *error);
bool file_write(struct file *file, const void *bytes, size_t count, struct error *error);
/* Safe on a file that is not open. */
bool file_close(struct file *file, struct error *error);

/* Of the last few thousand bytes before `size`, with that size. 0 if the file is shorter. */
uint64_t file_digest_before(const struct file *file, uint64_t size);
/* For a file that is not as a checkpoint left it. Returns false. */
bool file_refuse_resuming(const struct file *file, struct error *error);

/* A file that takes the place of another whole, or not at all. Both go through a symbolic link. */
struct replacement {
    const char *path;
    char *target, *temporary;
    FILE *stream;
};

/* NULL, with errno set, on failure. Close the replacement in any case. */
FILE *replacement_open(struct replacement *replacement, const char *path);
/* Unless `complete`, it leaves the old file and the error as they are, and returns false. */
bool replacement_close(struct replacement *replacement, bool complete, struct error *error);
/* Whether its folder allows that. It creates nothing. */
bool file_can_create(const struct output_file *wanted, struct error *error);
bool file_remove(const char *path, struct error *error);

/* Reports errno as a failed write. Returns false. */
bool file_fail(const char *path, struct error *error);
bool file_is_same(const struct stat *a, const struct stat *b);
/* False for a NULL path. */
bool file_has_identity(const char *path, const struct stat *identity);

#endif
