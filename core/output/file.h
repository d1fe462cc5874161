/* An output file that is claimed first and emptied later, so that a run which cannot open one of
 * its outputs has touched none. From its claim until it is closed, no other run can have it. */
#ifndef OUTPUT_FILE_H
#define OUTPUT_FILE_H

#include "output/lock.h"
#include "scenario/outputs.h"

#include <sys/stat.h>

struct file {
    const char *path; /* NULL unless it is open */
    struct place place;
    struct stat identity;
    int descriptor;
    bool created; /* by file_claim, and so to be removed if it is never begun */
    bool begun;
    bool busy;       /* its claim was refused, because another run or program is writing it */
    bool being_read; /* another program had a shared lock on it when it was claimed */
    struct name_lock name;
    uint64_t size;
};

/* Whether an output's name is "-". False for NULL. */
static inline bool file_is_standard_output(const char *path)
{
    return path && path[0] == '-' && !path[1];
}

/* Close the file in any case. */
bool file_claim(struct file *file, const struct output_file *wanted, bool read_back,
                struct error *error);
/* Claims only the name, for a zeroed file. */
bool file_reserve(struct file *file, const struct output_file *wanted, struct error *error);
/* Makes a descriptor that of a file which is not open. */
bool file_adopt(struct file *file, const char *path, int descriptor, struct error *error);
/* Cuts the file to `size` bytes, and goes on from there. */
bool file_begin(struct file *file, uint64_t size, struct error *error);
bool file_write(struct file *file, const void *bytes, size_t count, struct error *error);
/* Both are safe on a file that is not open. The first keeps the claim on its name. */
bool file_let_go(struct file *file, struct error *error);
bool file_close(struct file *file, struct error *error);

/* Of the last few thousand bytes before `size`, with that size. 0 if the file is shorter. */
uint64_t file_digest_before(const struct file *file, uint64_t size);
/* For a file that is not as a checkpoint left it. Returns false. */
bool file_refuse_resuming(const struct file *file, struct error *error);

/* Where a path's symbolic links lead, which need not exist yet. Free it. NULL without memory. */
char *file_target(const char *path);
/* Whether its folder allows that. It creates nothing. */
bool file_can_create(const struct output_file *wanted, struct error *error);
bool file_remove(const char *path, struct error *error);

/* Reports errno as a failed write. Returns false. */
bool file_fail(const char *path, struct error *error);
bool file_is_same(const struct stat *a, const struct stat *b);
/* Whether a run keeps it to itself, as it does not a device or a pipe. */
bool file_is_private(const struct stat *identity);
/* False for a NULL path. */
bool file_has_identity(const char *path, const struct stat *identity);
/* The same for an input, which may be "-". */
bool file_is_read_as(const char *input, const struct stat *identity);
/* Of an output, which may be "-". False if it does not exist. */
bool file_identify(const char *path, struct stat *identity);

#endif
