/* A visit is one call into the reader of HDF5 input files, from taking the lock on HDF5 to
 * releasing it. */
#ifndef HDF5_VISIT_H
#define HDF5_VISIT_H

#include "base/hdf5_file.h"

#include <hdf5.h>
#include <larmor/kernel.h>

struct visit {
    const struct hdf5_file *file;
    const char *path; /* of the object that is being read */
    hid_t links;      /* the properties with which no link to another file is followed */
    bool met_external_link;
    unsigned host_plugins;
    struct error error;
};

void visit_begin(struct visit *visit, const struct hdf5_file *file, const char *path);
/* Returns `result`. NULL means failure: the visit's error is then passed to the file's, and if none
 * was set, the file is reported as damaged. */
const void *visit_end(struct visit *visit, const void *result);

#define VISIT_REFUSE(visit, ...)                                                                   \
    error_input(&(visit)->error, ((struct place){(visit)->file->path, 0, 0}), __VA_ARGS__)

static inline void *visit_borrow(struct visit *visit, size_t count, size_t size)
{
    return arena_array(visit->file->arena, count ? count : 1, size, &visit->error);
}

static inline char *visit_copy(struct visit *visit, const char *text, size_t length)
{
    return arena_copy(visit->file->arena, text, length, &visit->error);
}

#endif
