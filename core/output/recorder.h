/* All the outputs of one run. Every function here is collective, and fails on all ranks alike. */
#ifndef OUTPUT_RECORDER_H
#define OUTPUT_RECORDER_H

#include "output/checkpoint.h"
#include "output/csv.h"
#include "output/file_set.h"
#include "output/openpmd.h"
#include "output/superseded.h"
#include "results/row_arrays.h"

struct recorder {
    struct arena arena;
    struct arena of_engine; /* freed for each further engine of a sweep */
    struct engine *engine;
    struct results *results;
    bool root;
    bool had_checkpoint, resumes;
    struct file file[FILE_SET_SIZE];
    struct csv csv[ROW_OUTPUTS];
    const struct openpmd_module *hdf5; /* on rank 0, for any HDF5 file */
    struct openpmd *openpmd;
    struct row_arrays arrays[GROWING_OUTPUTS]; /* zeroed unless the calling program takes them */
    struct checkpoint checkpoint;
    struct superseded superseded[OUTPUT_ROLES]; /* for the outputs that are written at the end */
};

/* Claims the outputs. This function and recorder_begin change no file if they refuse the run. Close
 * the recorder even after a failure. To `resume` a sweep, this function also reads the results of
 * its finished runs. */
bool recorder_open(struct recorder *recorder, struct engine *engine, struct results *results,
                   struct receiver receiver, bool resume, struct error *error);
/* Empties the outputs, and writes the first rows. On a resume, it instead restores the engine from
 * the checkpoint, and trims the outputs back to that point. */
bool recorder_begin(struct recorder *recorder, struct error *error);
/* Call it when a sweep's next engine has taken the place of the last. */
bool recorder_go_on(struct recorder *recorder, struct error *error);
/* Writes what the engine's latest segment has made. */
bool recorder_take(struct recorder *recorder, struct error *error);
/* Writes a checkpoint. `estimate` holds the state of the error estimate. */
bool recorder_checkpoint(struct recorder *recorder, struct stored_numbers estimate,
                         struct error *error);
/* Writes the waiting rows. Call it after an engine's last segment, before the engine is freed. */
bool recorder_flush(struct recorder *recorder, struct error *error);
/* Writes the final file, the statistics, the loads and the histograms. */
bool recorder_write_results(struct recorder *recorder, struct error *error);
/* Writes the waiting rows, and closes all files. */
bool recorder_close(struct recorder *recorder, struct error *error);

#endif
