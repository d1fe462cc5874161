/* The time loop: takes an engine to its end, and writes the scenario's outputs on the way. */
#ifndef RUN_LOOP_H
#define RUN_LOOP_H

#include "output/row_arrays.h"

struct loop {
    struct engine *engine;
    const struct model_builder *builder; /* of its model */
    larmor_summary *summary;             /* which it keeps up to date */
    larmor_progress *progress;
    void *data;
    struct receiver receiver;
};

/* It is collective. To `resume`, it goes on from the checkpoint if there is one. */
larmor_result loop_run(const struct loop *loop, bool resume, struct error *error);

#endif
