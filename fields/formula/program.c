#include "program.h"

#include <stdlib.h>

/* Where an operand is. */
enum bank {
    BANK_OUTPUT, /* MOST_OUTPUTS of these */
    BANK_SCRATCH = BANK_OUTPUT + MOST_OUTPUTS,
    BANK_POSITION,
    BANK_CONSTANTS,
    BANKS
};

/* A value that is the same at every point (a constant, or a function of a t that they share) is one
 * block of lanes wide, and every block reads that one. */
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

struct instruction {
    enum operation operation;
    struct operand out, a, b;
};

struct compiler {
    const struct graph *graph;
    struct operand *place; /* of each term */
    size_t *last_use;      /* the last term that reads it; 0 if none does */
    size_t *spare;         /* offsets of scratch arrays that are free again */
    size_t spare_count, scratch_used;
    struct instruction *instructions;
    size_t count;
    double *constants;
    size_t constants_used;
};

static void find_uses(const struct compiler *compiler, const term *outputs, size_t count,
                      size_t *operations, size_t *constants)
{
    for (size_t k = 0; k < count; k++)
        compiler->last_use[outputs[k]] = SIZE_MAX;
    for (size_t k = compiler->graph->count; k-- > VARIABLES;) {
        const struct vertex *vertex = &compiler->graph->vertex[k];
        if (!compiler->last_use[k])
            continue;
        ++*(vertex->operation == OP_CONSTANT ? constants : operations);
        if (vertex->operation != OP_CONSTANT && !compiler->last_use[vertex->a])
            compiler->last_use[vertex->a] = k;
        if (vertex->operation != OP_CONSTANT && !compiler->last_use[vertex->b])
            compiler->last_use[vertex->b] = k;
    }
}

static void release(struct compiler *compiler, term operand, size_t reader)
{
    if (compiler->last_use[operand] == reader && compiler->place[operand].bank == BANK_SCRATCH) {
        compiler->spare[compiler->spare_count++] = compiler->place[operand].offset;
        compiler->last_use[operand] = 0;
    }
}

static struct operand take_scratch(struct compiler *compiler, enum variation variation)
{
    if (compiler->spare_count)
        return (struct operand){BANK_SCRATCH, compiler->spare[--compiler->spare_count], variation};
    compiler->scratch_used += LARMOR_BATCH;
    return (struct operand){BANK_SCRATCH, compiler->scratch_used - LARMOR_BATCH, variation};
}

static void emit(struct compiler *compiler, enum operation operation, struct operand out, term a,
                 term b)
{
    compiler->instructions[compiler->count++] =
        (struct instruction){operation, out, compiler->place[a], compiler->place[b]};
}

static void compile_term(struct compiler *compiler, term k, const term *outputs, size_t count)
{
    const struct vertex *vertex = &compiler->graph->vertex[k];
    if (vertex->operation == OP_CONSTANT) {
        compiler->place[k] = (struct operand){BANK_CONSTANTS, compiler->constants_used, VARIES_NOT};
        for (size_t lane = 0; lane < LARMOR_LANES; lane++)
            compiler->constants[compiler->constants_used++] = vertex->value;
        return;
    }
    const enum variation variation = vertex->uses & USES_SPACE ? VARIES_IN_SPACE : VARIES_IN_TIME;
    size_t output = 0;
    while (output < count && outputs[output] != k)
        output++;
    compiler->place[k] = variation == VARIES_IN_SPACE && output < count
                             ? (struct operand){(enum bank)(BANK_OUTPUT + output), 0, variation}
                             : take_scratch(compiler, variation);
    emit(compiler, vertex->operation, compiler->place[k], vertex->a, vertex->b);
    release(compiler, vertex->a, k);
    release(compiler, vertex->b, k);
}

static bool compile(const larmor_setup *setup, struct compiler *compiler, const term *outputs,
                    size_t count)
{
    size_t operations = count;
    size_t constants = 0;
    find_uses(compiler, outputs, count, &operations, &constants);
    compiler->instructions = setup->allocate(setup, operations * sizeof(struct instruction));
    compiler->constants = setup->allocate(setup, constants * LARMOR_LANES * sizeof(double));
    if (!compiler->instructions || !compiler->constants)
        return false;
    for (term k = TERM_X; k <= TERM_Z; k++)
        compiler->place[k] = (struct operand){BANK_POSITION, k * LARMOR_BATCH, VARIES_IN_SPACE};
    compiler->place[TERM_T] = take_scratch(compiler, VARIES_IN_TIME);
    for (term k = VARIABLES; k < compiler->graph->count; k++)
        if (compiler->last_use[k])
            compile_term(compiler, k, outputs, count);
    for (size_t k = 0; k < count; k++) {
        const struct operand out = {(enum bank)(BANK_OUTPUT + k), 0, VARIES_IN_SPACE};
        if (compiler->place[outputs[k]].bank != out.bank)
            emit(compiler, OP_COPY, out, outputs[k], outputs[k]);
    }
    return true;
}

bool program_compile(const larmor_setup *setup, const struct graph *graph, const term *outputs,
                     size_t count, struct program *program)
{
    struct compiler compiler = {
        .graph = graph,
        .place = calloc(graph->count, sizeof(struct operand)),
        .last_use = calloc(graph->count, sizeof(size_t)),
        .spare = calloc(graph->count, sizeof(size_t)),
    };
    const bool ok = compiler.place && compiler.last_use && compiler.spare && !graph->failed
                        ? compile(setup, &compiler, outputs, count)
                        : setup->refuse(setup, NULL, "out of memory; shorten the expressions");
    free(compiler.place);
    free(compiler.last_use);
    free(compiler.spare);
    *program = (struct program){compiler.instructions, compiler.count, compiler.constants,
                                compiler.scratch_used * sizeof(double)};
    return ok;
}

#define AS_LOOP(code, name, operands, value)                                                       \
    case OP_##code:                                                                                \
        LARMOR_FOR_EACH (i, count) {                                                               \
            const double a = first[(i_block & first_mask) + i_lane];                               \
            LARMOR_UNUSED const double b = second[(i_block & second_mask) + i_lane];               \
            out[i] = value;                                                                        \
        }                                                                                          \
        break;

LARMOR_KERNEL(execute,
              (const struct program *program, const larmor_points *points, double *const *outputs),
              (program, points, outputs))
{
    double *scratch = points->scratch;
    double *writable[BANK_SCRATCH + 1];
    const double *banks[BANKS];
    for (size_t k = 0; k <= BANK_SCRATCH; k++)
        banks[k] = writable[k] = k < BANK_SCRATCH ? outputs[k] : scratch;
    banks[BANK_POSITION] = (const double *)points->x;
    banks[BANK_CONSTANTS] = program->constants;
    const size_t masks[] = {
        [VARIES_IN_TIME] = points->times ? SIZE_MAX : 0, [VARIES_IN_SPACE] = SIZE_MAX};
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        scratch[lane] = points->t;
    if (points->times)
        memcpy(scratch, points->times, points->count * sizeof *scratch);
    for (size_t k = 0; k < program->count; k++) {
        const struct instruction *instruction = &program->instructions[k];
        double *out = writable[instruction->out.bank] + instruction->out.offset;
        const double *first = banks[instruction->a.bank] + instruction->a.offset;
        const double *second = banks[instruction->b.bank] + instruction->b.offset;
        const size_t first_mask = masks[instruction->a.variation];
        const size_t second_mask = masks[instruction->b.variation];
        const size_t count = masks[instruction->out.variation] ? points->count : LARMOR_LANES;
        switch (instruction->operation) {
            OPERATIONS(AS_LOOP)
        default:
            break;
        }
    }
}

void program_run(const struct program *program, const larmor_points *points, double *const *outputs)
{
    execute(points->isa, program, points, outputs);
}
