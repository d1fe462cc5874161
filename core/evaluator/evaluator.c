/* Runs compiled expressions. This is a separate module because the vector forms of libm are slow to
 * load, and a run without expressions should not wait for them. */
#include "expression/program.h"

#include <larmor/vectormath.h>

/* An operand during a run. */
struct source {
    const double *values;
    size_t stride; /* 1, or 0 if every block of lanes reads the first block */
};

#define READ(source) (source).values[i_block * (source).stride + i_lane]

#define AS_LOOP(code, name, operands, value)                                                       \
    case OP_##code:                                                                                \
        LARMOR_FOR_EACH (i, count) {                                                               \
            const double a = READ(first);                                                          \
            LARMOR_UNUSED const double b = READ(second);                                           \
            out[i] = value;                                                                        \
        }                                                                                          \
        break;

LARMOR_INLINE void perform(enum operation operation, size_t count, struct source first,
                           struct source second, double *out)
{
    switch (operation) {
        OPERATIONS(AS_LOOP)
    default:
        break;
    }
}

LARMOR_INLINE void combine(enum operation operation, size_t count, const struct source *factors,
                           double *out)
{
    const struct source of[] = {factors[0], factors[1], factors[2], factors[3]};
    LARMOR_FOR_EACH (i, count) {
        const double a = READ(of[0]) * READ(of[1]);
        const double b = READ(of[2]) * READ(of[3]);
        out[i] = operation == OP_ADD ? a + b : operation == OP_SUBTRACT ? a - b : a * b;
    }
}

/* A separate kernel, because its loops need every register. */
LARMOR_KERNEL(perform_fused,
              (enum operation operation, size_t count, const struct source *factors, double *out),
              (operation, count, factors, out))
{
    if (operation == OP_ADD)
        combine(OP_ADD, count, factors, out);
    else if (operation == OP_SUBTRACT)
        combine(OP_SUBTRACT, count, factors, out);
    else
        combine(OP_MULTIPLY, count, factors, out);
}

LARMOR_INLINE struct source source_of(const struct operand *operand, const double *const *banks,
                                      const size_t *strides)
{
    return (struct source){banks[operand->bank] + operand->offset, strides[operand->variation]};
}

LARMOR_KERNEL(execute,
              (const struct program *program, const larmor_points *points,
               const larmor_scalars *variables, double *const *outputs),
              (program, points, variables, outputs))
{
    double *scratch = points->scratch;
    double *writable[BANKS];
    const double *banks[BANKS];
    for (size_t k = 0; k < program->outputs; k++)
        banks[BANK_OUTPUT + k] = writable[BANK_OUTPUT + k] = outputs[k];
    banks[BANK_SCRATCH] = writable[BANK_SCRATCH] = scratch;
    banks[BANK_VARIABLES] = (const double *)variables;
    banks[BANK_POSITION] = (const double *)points->x;
    banks[BANK_CONSTANTS] = program->constants;
    const size_t strides[] = {[VARIES_IN_TIME] = points->times ? 1 : 0, [VARIES_IN_SPACE] = 1};
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        scratch[lane] = points->t;
    if (points->times)
        memcpy(scratch, points->times, points->count * sizeof *scratch);
    for (size_t k = 0; k < program->count; k++) {
        const struct instruction *instruction = &program->instructions[k];
        double *out = writable[instruction->out.bank] + instruction->out.offset;
        const size_t count = strides[instruction->out.variation] ? points->count : LARMOR_LANES;
        const struct source a = source_of(instruction->a, banks, strides);
        const struct source b = source_of(instruction->b, banks, strides);
        if (!instruction->fused) {
            perform(instruction->operation, count, a, b, out);
            continue;
        }
        const struct source factors[] = {a, source_of(&instruction->a[1], banks, strides), b,
                                         source_of(&instruction->b[1], banks, strides)};
        perform_fused(points->isa, instruction->operation, count, factors, out);
    }
}

static void run(const larmor_program *program, const larmor_points *points,
                const larmor_scalars *variables, double *const *outputs)
{
    execute(points->isa, (const struct program *)program, points, variables, outputs);
}

const struct evaluator_module larmor_evaluator = {PACKAGE_VERSION, run};
