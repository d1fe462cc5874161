/* The file that holds a run's whole state. docs/large-runs.md gives its format. */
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
