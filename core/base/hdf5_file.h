/* Reads HDF5 files, through a module that is loaded only for such a file. */
#ifndef BASE_HDF5_FILE_H
#define BASE_HDF5_FILE_H

#include "base/arena.h"
#include "base/text.h"

#include <larmor/hdf5.h>

struct hdf5_file {
    larmor_hdf5_file reader; /* first, so that a pointer to it is a pointer to this */
    const char *path;
    struct arena *arena;
    struct error *error;
    /* Optional. A failure sets this flag. If it was set already, the earlier error is kept. */
    bool *refused;
    struct hdf5_file *next; /* for whoever keeps several open */

    const struct hdf5_module *module;
    int64_t handle;
    uint64_t size;
};

struct hdf5_module {
    const char *version;
    /* Opens file->path, or the bytes in `image` if it has any. */
    bool (*open)(struct hdf5_file *file, const struct text *image);
    void (*close)(struct hdf5_file *file);
};

/* Loads the HDF5 module for good, and returns one of its structures. In a build without HDF5, the
 * message offers the remedy `instead`. */
const void *hdf5_load(const char *symbol, const char *instead, struct place place,
                      struct error *error);

/* The file and all that is read from it belong to the arena, so close the file before freeing that.
 * Later failures to read are reported in the same `error`. `from` is the place that named the
 * file. */
struct hdf5_file *hdf5_open(const char *path, struct place from, struct arena *arena,
                            struct error *error);
/* The file may be NULL. */
void hdf5_close(struct hdf5_file *file);

#endif
