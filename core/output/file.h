/* An output file. A run first claims all its outputs, which opens and locks them, and only later
 * begins them, which empties them. So a run that cannot open one output has changed none. From the
 * claim until the file is closed, no other run can have it. */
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

/* Opens and locks the file, and creates it if it is missing. `read_back` says that the run must be
 * able to read it too. Close the file even after a failure. */
bool file_claim(struct file *file, const struct output_file *wanted, bool read_back,
                struct error *error);
/* Locks only the file's name, and opens nothing. `file` must be zeroed. */
bool file_reserve(struct file *file, const struct output_file *wanted, struct error *error);
/* Gives an open descriptor to a `file` that has none. */
bool file_adopt(struct file *file, const char *path, int descriptor, struct error *error);
/* Cuts the file to `size` bytes, and goes on from there. */
bool file_begin(struct file *file, uint64_t size, struct error *error);
bool file_write(struct file *file, const void *bytes, size_t count, struct error *error);
/* file_let_go closes the descriptor but keeps the lock on the name; file_close releases both. They
 * are safe on a file that is not open. */
bool file_let_go(struct file *file, struct error *error);
bool file_close(struct file *file, struct error *error);

/* A digest of `size` and of the last 4096 bytes before that offset. 0 if the file is shorter. */
uint64_t file_digest_before(const struct file *file, uint64_t size);
/* Refuses to resume, because the file is not as the checkpoint left it. Returns false. */
bool file_refuse_resuming(const struct file *file, struct error *error);

/* The path after following its symbolic links; that file need not exist. The caller frees it. NULL
 * if memory runs out. */
char *file_target(const char *path);
/* Whether the folder allows the file to be created. It creates nothing. */
bool file_can_create(const struct output_file *wanted, struct error *error);
bool file_remove(const char *path, struct error *error);

/* Reports errno as a failed write. Returns false. */
bool file_fail(const char *path, struct error *error);
/* Whether a run should lock this file: an ordinary file with a name, which does not receive the
 * standard output. */
bool file_is_private(const struct stat *identity);
/* Whether `path` leads to the ordinary file with this identity. False for a NULL path. */
bool file_has_identity(const char *path, const struct stat *identity);
/* As file_has_identity, for an input, which may be "-". */
bool file_is_read_as(const char *input, const struct stat *identity);
/* Gets the identity of an output, which may be "-". False if it does not exist. */
bool file_identify(const char *path, struct stat *identity);

#endif
