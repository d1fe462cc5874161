/* The file that holds a run's whole state. Format 3 is the container of chunks.h, with the magic
 * LARMORCK, tags of 32 bytes, contents padded with zeros to whole words, and reals as IEEE doubles.
 * A chunk of numbers that is absent counts as zeros. The chunks are:
 *
 *     identity                  YAML for what a resume must not change
 *     step, time, step_size,    the step and time reached; the signed step, or max_step; the
 *     end, interval             scenario's end; the interval of the samples
 *     energy_error, ...         the summary so far, as list_small_chunks names it
 *     bookmark.OUTPUT           the size reached, and a digest of the bytes before it
 *     suspect.NAME, alarm.NAME  the particles worst in energy and gyration; warnings to repeat
 *     slots                     a line for each slot of a record: its width in words, and its name
 *     records                   each particle's fate, then its slots; v holds gamma v
 *     time_spent                five words for each non-empty sum of the histograms over time
 *     sweep, sweep.N            the finished runs and the next openPMD iteration; their results
 *     estimate.slots, estimate  the state of the estimate of the error (estimate/snapshot.c)
 *
 * After format 1 (early_formats.c), `evaluations` counts from the checkpoint on. After formats 1
 * and 2, or if the list under `estimate` has changed, the estimate begins again at the start. */
#ifndef OUTPUT_CHECKPOINT_H
#define OUTPUT_CHECKPOINT_H

#include "output/file.h"
#include "results/results.h"

/* How far a growing output had got. */
struct bookmark {
    uint64_t size;   /* in bytes, or for openPMD in iterations */
    uint64_t digest; /* of the bytes just before there */
};

struct checkpoint {
    const char *identity;
    struct bookmark bookmark[GROWING_OUTPUTS];
    struct stored_numbers estimate; /* the state of the estimate of the error; on rank 0 */
    struct results *results;
};

/* Whether the file begins as a checkpoint does. */
bool checkpoint_is_at(const char *path);

/* The three functions below are collective. This one replaces the file whole or not at all, and
 * moves rank 0's `claim` to the new file. */
bool checkpoint_write(const struct engine *engine, const struct checkpoint *checkpoint,
                      struct file *claim, struct error *error);
/* For a sweep: reads the results of the finished runs, if the file is sound and has the
 * checkpoint's identity. Call it with the sweep's first engine, and then make the engine of the
 * first unfinished run. */
bool checkpoint_read_results(const struct engine *engine, const struct checkpoint *checkpoint,
                             struct arena *arena, struct error *error);
/* Puts a new engine in the stored state, if the file is sound and has the checkpoint's identity. It
 * also fills in the checkpoint's bookmarks and estimate, with memory from the arena. */
bool checkpoint_read(struct engine *engine, struct checkpoint *checkpoint, struct arena *arena,
                     struct error *error);

#endif
