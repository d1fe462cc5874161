/* A *program*: terms compiled to a list of instructions, each of which runs over a whole batch. */
#ifndef EXPRESSION_PROGRAM_H
#define EXPRESSION_PROGRAM_H

#include "expression/graph.h"

/* The arrays in which operands are stored. */
enum bank {
    BANK_POSITION,
    BANK_VARIABLES,
    BANK_CONSTANTS,
    BANK_SCRATCH,
    BANK_OUTPUT, /* one bank for each output */
    BANKS = BANK_OUTPUT + LARMOR_MOST_OUTPUTS
};

/* A value that is the same at all points (a constant, or a function of a shared t) is stored for
 * only LARMOR_LANES lanes, and each block of lanes reads those. */
enum variation {
    VARIES_NOT,
    VARIES_IN_TIME,
    VARIES_IN_SPACE
};

struct operand {
    enum bank bank;
    size_t offset;
    enum variation variation;
};

/* A `fused` instruction operates on the products a[0] a[1] and b[0] b[1], which saves a pass over
 * the batch for each. Any other uses only a[0] and b[0]. */
struct instruction {
    enum operation operation;
    bool fused;
    struct operand out, a[2], b[2];
};

struct program {
    larmor_program offered; /* first, so that a plugin's pointer can be cast to this type */
    const struct instruction *instructions;
    size_t count;
    const double *constants;
    size_t outputs;
};

typedef void evaluator(const larmor_program *program, const larmor_points *points,
                       const larmor_scalars *variables, double *const *outputs);

/* The one symbol of the module core/evaluator, which runs programs. */
struct evaluator_module {
    const char *version; /* must match the core's, since they share the structures above */
    evaluator *run;
};
extern __attribute__((visibility("default"))) const struct evaluator_module larmor_evaluator;

/* Compiles up to LARMOR_MOST_OUTPUTS terms. The program lives in the arena, and outlives the
 * graph. */
const larmor_program *program_compile(struct graph *graph, const term *terms, size_t count,
                                      evaluator *evaluate, struct arena *arena,
                                      struct error *error);

#endif
