/* All the outputs of one run. */
#ifndef OUTPUT_RECORDER_H
#define OUTPUT_RECORDER_H

#include "engine/engine.h"
#include "output/csv.h"

struct recorder {
    struct arena arena;
    const struct engine *engine;
    struct file file[OUTPUT_ROLES];
    struct csv csv[OUTPUT_ROLES];
};

/* Refuses outputs that are inputs, that repeat, or that cannot be written. It changes none.
 * Close the recorder in any case. */
bool recorder_claim(struct recorder *recorder, const struct engine *engine, struct error *error);
/* Empties the files that grow during the run. */
bool recorder_begin(struct recorder *recorder, struct error *error);
/* Writes what the engine's latest segment has made. */
bool recorder_take(struct recorder *recorder, struct error *error);
bool recorder_write_final(struct recorder *recorder, struct error *error);
/* Writes what is waiting. */
bool recorder_close(struct recorder *recorder, struct error *error);

#endif
