/* The interface of the module core/hdf5, which writes trajectories and final files as openPMD 1.1,
 * and histograms, in HDF5. */
#ifndef OUTPUT_OPENPMD_H
#define OUTPUT_OPENPMD_H

#include "engine/engine.h"
#include "output/file.h"
#include "results/results.h"

struct openpmd;

struct openpmd_module {
    const char *version; /* the module shares the core's structures, so it must be of this build */
    size_t engine_size;

    /* Starts a trajectory in a claimed file. To resume, `iterations` points to the number of
     * iterations up to the engine's step: those are kept, and a file that lacks them is refused.
     * Otherwise it is NULL. Close *writer even after a failure. */
    bool (*open)(struct openpmd **writer, struct file *file, const struct engine *engine,
                 uint64_t first_iteration, const uint64_t *iterations, struct error *error);
    /* Prepares for a sweep's next engine, whose iterations are numbered from `first_iteration`. */
    bool (*bind)(struct openpmd *writer, uint64_t first_iteration, struct error *error);
    /* Each sample's rows are passed twice: first to `count`, and after `begin` to `write`. A sample
     * with no rows gives no iteration. */
    row_sink *count;
    bool (*begin)(struct openpmd *writer, struct sample_stamp stamp, struct error *error);
    row_sink *write;
    bool (*end)(struct openpmd *writer, struct error *error);
    /* Puts all that is written so far on the disk, where it survives a kill. */
    bool (*commit)(struct openpmd *writer, struct error *error);
    uint64_t (*iterations)(const struct openpmd *writer);
    bool (*close)(struct openpmd *writer, struct error *error);

    /* On a claimed file. */
    bool (*write_histogram)(struct file *file, const larmor_histogram *histogram,
                            struct error *error);

    bool (*write_final)(struct file *file, const struct engine *engine,
                        const struct results *results, struct error *error);

    /* Opens a trajectory or a histogram as a stream of CSV. A fault in the file gives a read error
     * on the stream. */
    FILE *(*read_as_csv)(const char *path, struct error *error);
};

extern __attribute__((visibility("default"))) const struct openpmd_module larmor_openpmd;

/* Loads the module for good. NULL, with an error, in a build without HDF5. */
const struct openpmd_module *openpmd_load(struct place place, struct error *error);

#endif
