/* Terms as a list of instructions, each of which runs over a whole batch. */
#ifndef FORMULA_PROGRAM_H
#define FORMULA_PROGRAM_H

#include "graph.h"

enum {
    MOST_OUTPUTS = 12
};

struct program {
    const struct instruction *instructions;
    size_t count;
    const double *constants;
    size_t scratch_size;
};

/* The program lives in the setup's memory, and needs the graph no more. */
bool program_compile(const larmor_setup *setup, const struct graph *graph, const term *outputs,
                     size_t count, struct program *program);
/* `outputs` has MOST_OUTPUTS entries. */
void program_run(const struct program *program, const larmor_points *points,
                 double *const *outputs);

#endif
