/* Compiles terms to instructions, and runs those. */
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

/* A `fused` one works on two products, a[0] a[1] and b[0] b[1], and so spares their passes. */
struct instruction {
    enum operation operation;
    bool fused;
    struct operand out, a[2], b[2];
};

/* The first constants. */
static const struct operand one = {BANK_CONSTANTS, 0, VARIES_NOT};
static const struct operand minus_one = {BANK_CONSTANTS, LARMOR_LANES, VARIES_NOT};

struct use {
    size_t reads;
    term reader;  /* one of the terms that have it as an operand */
    size_t last;  /* the last term whose instruction reads it; 0 if none does */
    bool inlined; /* it is a product in its reader's instruction */
    struct operand place;
};

struct compiler {
    const struct graph *graph;
    struct use *use; /* of each term */
    size_t *spare;   /* offsets of scratch arrays that are free again */
    size_t spare_count, scratch_used;
    struct instruction *instructions;
    size_t count;
    double *constants;
    size_t constants_used;
};

static enum variation variation_of(const struct vertex *vertex)
{
    return vertex->uses & USES_SPACE ? VARIES_IN_SPACE : VARIES_IN_TIME;
}

static bool can_be_inlined(const struct compiler *compiler, size_t k)
{
    const struct use *use = &compiler->use[k];
    const struct vertex *vertex = &compiler->graph->vertex[k];
    const struct vertex *reader = &compiler->graph->vertex[use->reader];
    return use->reads == 1 && use->last != SIZE_MAX && !compiler->use[use->reader].inlined &&
           (vertex->operation == OP_MULTIPLY || vertex->operation == OP_NEGATE) &&
           (reader->operation == OP_ADD || reader->operation == OP_SUBTRACT ||
            reader->operation == OP_MULTIPLY) &&
           variation_of(vertex) == variation_of(reader);
}

static void find_uses(const struct compiler *compiler, const term *outputs, size_t count,
                      size_t *operations, size_t *constants)
{
    for (size_t k = 0; k < count; k++)
        compiler->use[outputs[k]].last = SIZE_MAX;
    for (size_t k = compiler->graph->count; k-- > VARIABLES;) {
        const struct vertex *vertex = &compiler->graph->vertex[k];
        struct use *use = &compiler->use[k];
        if (!use->last)
            continue;
        ++*(vertex->operation == OP_CONSTANT ? constants : operations);
        use->inlined = can_be_inlined(compiler, k);
        const size_t when = use->inlined ? use->reader : k;
        for (int second = 0; vertex->operation != OP_CONSTANT && second < 2; second++) {
            struct use *operand = &compiler->use[second ? vertex->b : vertex->a];
            operand->reads++;
            operand->reader = (term)k;
            operand->last = when > operand->last ? when : operand->last;
        }
    }
}

static void release(struct compiler *compiler, term operand, size_t reader)
{
    struct use *use = &compiler->use[operand];
    if (use->inlined) {
        release(compiler, compiler->graph->vertex[operand].a, reader);
        release(compiler, compiler->graph->vertex[operand].b, reader);
    } else if (use->last == reader && use->place.bank == BANK_SCRATCH) {
        compiler->spare[compiler->spare_count++] = use->place.offset;
        use->last = 0;
    }
}

static struct operand take_scratch(struct compiler *compiler, enum variation variation)
{
    if (compiler->spare_count)
        return (struct operand){BANK_SCRATCH, compiler->spare[--compiler->spare_count], variation};
    compiler->scratch_used += LARMOR_BATCH;
    return (struct operand){BANK_SCRATCH, compiler->scratch_used - LARMOR_BATCH, variation};
}

static struct operand add_constant(struct compiler *compiler, double value)
{
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        compiler->constants[compiler->constants_used++] = value;
    return (struct operand){BANK_CONSTANTS, compiler->constants_used - LARMOR_LANES, VARIES_NOT};
}

static void find_factors(const struct compiler *compiler, term k, struct operand *factors)
{
    const struct vertex *vertex = &compiler->graph->vertex[k];
    const struct use *use = compiler->use;
    factors[0] = use[use[k].inlined ? vertex->a : k].place;
    factors[1] = !use[k].inlined                  ? one
                 : vertex->operation == OP_NEGATE ? minus_one
                                                  : use[vertex->b].place;
}

static void emit(struct compiler *compiler, enum operation operation, struct operand out, term a,
                 term b)
{
    struct instruction *instruction = &compiler->instructions[compiler->count++];
    instruction->operation = operation;
    instruction->fused = compiler->use[a].inlined || compiler->use[b].inlined;
    instruction->out = out;
    find_factors(compiler, a, instruction->a);
    find_factors(compiler, b, instruction->b);
}

static void compile_term(struct compiler *compiler, term k, const term *outputs, size_t count)
{
    const struct vertex *vertex = &compiler->graph->vertex[k];
    struct operand *place = &compiler->use[k].place;
    if (vertex->operation == OP_CONSTANT) {
        *place = add_constant(compiler, vertex->value);
        return;
    }
    const enum variation variation = variation_of(vertex);
    size_t output = 0;
    while (output < count && outputs[output] != k)
        output++;
    *place = variation == VARIES_IN_SPACE && output < count
                 ? (struct operand){(enum bank)(BANK_OUTPUT + output), 0, variation}
                 : take_scratch(compiler, variation);
    emit(compiler, vertex->operation, *place, vertex->a, vertex->b);
    release(compiler, vertex->a, k);
    release(compiler, vertex->b, k);
}

static bool compile(const larmor_setup *setup, struct compiler *compiler, const term *outputs,
                    size_t count)
{
    size_t operations = count;
    size_t constants = 2;
    find_uses(compiler, outputs, count, &operations, &constants);
    compiler->instructions = setup->allocate(setup, operations * sizeof(struct instruction));
    compiler->constants = setup->allocate(setup, constants * LARMOR_LANES * sizeof(double));
    if (!compiler->instructions || !compiler->constants)
        return false;
    (void)add_constant(compiler, 1);
    (void)add_constant(compiler, -1);
    for (term k = TERM_X; k <= TERM_Z; k++)
        compiler->use[k].place = (struct operand){BANK_POSITION, k * LARMOR_BATCH, VARIES_IN_SPACE};
    compiler->use[TERM_T].place = take_scratch(compiler, VARIES_IN_TIME);
    for (term k = VARIABLES; k < compiler->graph->count; k++)
        if (compiler->use[k].last && !compiler->use[k].inlined)
            compile_term(compiler, k, outputs, count);
    for (size_t k = 0; k < count; k++) {
        const struct operand out = {(enum bank)(BANK_OUTPUT + k), 0, VARIES_IN_SPACE};
        if (compiler->use[outputs[k]].place.bank != out.bank)
            emit(compiler, OP_COPY, out, outputs[k], outputs[k]);
    }
    return true;
}

bool program_compile(const larmor_setup *setup, const struct graph *graph, const term *outputs,
                     size_t count, struct program *program)
{
    struct compiler compiler = {
        .graph = graph,
        .use = calloc(graph->count, sizeof(struct use)),
        .spare = calloc(graph->count, sizeof(size_t)),
    };
    const bool ok = compiler.use && compiler.spare && !graph->failed
                        ? compile(setup, &compiler, outputs, count)
                        : setup->refuse(setup, NULL, "out of memory; shorten the expressions");
    free(compiler.use);
    free(compiler.spare);
    *program = (struct program){compiler.instructions, compiler.count, compiler.constants,
                                compiler.scratch_used * sizeof(double)};
    return ok;
}

/* An operand during a run. */
struct source {
    const double *values;
    size_t stride; /* 1, or 0 if every block reads the first */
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

/* A kernel of its own, since its loops need every register. */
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

void program_run(const struct program *program, const larmor_points *points, double *const *outputs)
{
    execute(points->isa, program, points, outputs);
}
