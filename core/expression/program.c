/* Compiles terms to instructions. */
#include "expression/program.h"

#include <stdlib.h>

/* Every program's first two constants. */
static const struct operand one = {BANK_CONSTANTS, 0, VARIES_NOT};
static const struct operand minus_one = {BANK_CONSTANTS, LARMOR_LANES, VARIES_NOT};

struct use {
    size_t reads;
    term reader; /* one of the terms that have it as an operand */
    /* The last term whose instruction reads it; 0 if unused, SIZE_MAX for an output. */
    size_t last;
    bool inlined; /* it is computed within its reader's fused instruction */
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
    return vertex->uses & ~LARMOR_USES_TIME ? VARIES_IN_SPACE : VARIES_IN_TIME;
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
        for (int second = 0; !graph_is_leaf(compiler->graph, k) && second < 2; second++) {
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
    if (vertex->operation == OP_VARIABLE) {
        *place =
            (struct operand){BANK_VARIABLES, (size_t)vertex->value * LARMOR_BATCH, VARIES_IN_SPACE};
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

static bool compile(struct compiler *compiler, const term *outputs, size_t count,
                    struct arena *arena, struct error *error)
{
    size_t operations = count;
    size_t constants = 2;
    find_uses(compiler, outputs, count, &operations, &constants);
    compiler->instructions = arena_array(arena, operations, sizeof(struct instruction), error);
    compiler->constants = arena_aligned(arena, constants, LARMOR_LANES * sizeof(double), error);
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

const larmor_program *program_compile(struct graph *graph, const term *terms, size_t count,
                                      evaluator *evaluate, struct arena *arena, struct error *error)
{
    term outputs[LARMOR_MOST_OUTPUTS];
    memcpy(outputs, terms, count * sizeof *terms);
    graph_expand_powers(graph, outputs, count);
    struct compiler compiler = {
        .graph = graph,
        .use = calloc(graph->count, sizeof(struct use)),
        .spare = calloc(graph->count, sizeof(size_t)),
    };
    struct program *program = arena_array(arena, 1, sizeof *program, error);
    const bool ok = program &&
                    ((compiler.use && compiler.spare && !graph->failed) || error_memory(error)) &&
                    compile(&compiler, outputs, count, arena, error);
    free(compiler.use);
    free(compiler.spare);
    if (!ok)
        return NULL;
    *program = (struct program){{compiler.scratch_used * sizeof(double), compiler.count, evaluate},
                                compiler.instructions,
                                compiler.count,
                                compiler.constants,
                                count};
    return &program->offered;
}
