/* An output file that is claimed first and emptied later, so that a run which cannot open one of
 * its outputs has touched none. */
#ifndef OUTPUT_FILE_H
#define OUTPUT_FILE_H

#include "scenario/outputs.h"

#include <sys/stat.h>

struct file {
    const char *path; /* NULL unless it is open */
    int descriptor;
    struct stat identity;
    bool created; /* by file_claim, and so to be removed if it is never begun */
    bool begun;
    uint64_t size;
};

bool file_claim(struct file *file, const struct output_file *wanted, struct error *error);
/* Cuts the file to `size` bytes, and goes on from there. */
bool file_begin(struct file *file, uint64_t size, struct error *error);
bool file_write(struct file *file, const void *bytes, size_t count, struct error *error);
/* Safe on a file that is not open. */
bool file_close(struct file *file, struct error *error);

/* Reports errno as a failed write. Returns false. */
bool file_fail(const char *path, struct error *error);
bool file_is_same(const struct stat *a, const struct stat *b);
/* False for a NULL path. */
bool file_has_identity(const char *path, const struct stat *identity);

#endif
