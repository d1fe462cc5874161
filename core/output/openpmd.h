/* Trajectories as openPMD 1.1 in HDF5. core/hdf5 implements this, or says that HDF5 is absent. */
#ifndef OUTPUT_OPENPMD_H
#define OUTPUT_OPENPMD_H

#include "engine/engine.h"
#include "output/file.h"

struct openpmd;

/* False, with the reason, if this build cannot. */
bool openpmd_is_available(struct place place, struct error *error);

/* On a claimed file. To resume, give the number of `iterations` up to the engine's step: it keeps
 * those, and refuses a file that lacks them. Close *writer in any case. */
bool openpmd_open(struct openpmd **writer, struct file *file, const struct engine *engine,
                  const uint64_t *iterations, struct error *error);
/* A sample's rows go by twice: to be counted, and after openpmd_begin to be written. Both of these
 * are row_sinks. A sample with no rows leaves no iteration. */
bool openpmd_count(void *writer, const struct row *rows, size_t count, struct error *error);
bool openpmd_begin(struct openpmd *writer, struct sample_stamp stamp, struct error *error);
bool openpmd_write(void *writer, const struct row *rows, size_t count, struct error *error);
bool openpmd_end(struct openpmd *writer, struct error *error);
/* Makes all that is written so far safe. */
bool openpmd_commit(struct openpmd *writer, struct error *error);
uint64_t openpmd_iterations(const struct openpmd *writer);
bool openpmd_close(struct openpmd *writer, struct error *error);

/* Such a file as the CSV that a trajectory would be. A fault in the file ends the stream in an
 * error. */
FILE *openpmd_read_as_csv(const char *path, struct error *error);

#endif
