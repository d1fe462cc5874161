/* The time loop: takes each engine of a course to its end, and writes the scenario's outputs on the
 * way. */
#ifndef RUN_LOOP_H
#define RUN_LOOP_H

#include "results/row_arrays.h"
#include "run/course.h"

struct loop {
    struct course *course;
    larmor_summary *summary; /* kept up to date during the run */
    larmor_progress *progress;
    void *data;
    struct receiver receiver;
};

/* With `resume`, goes on from the checkpoint if there is one. It is collective. */
larmor_result loop_run(const struct loop *loop, bool resume, struct error *error);

#endif
