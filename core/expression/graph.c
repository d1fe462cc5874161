/* Builds the graph of terms, and simplifies each term as it is made. */
#include "expression/graph.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64, /* a power of two, as each later one is */
    /* The largest exponent that becomes a product. */
    LARGEST_EXPANDED = 32
};

/* The slot that holds this vertex, or the empty one where it belongs. */
static term *find_slot(const struct graph *graph, struct vertex wanted)
{
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash =
        ((larmor_bits(wanted.value) + wanted.a) * odd + wanted.b) * odd + wanted.operation;
    for (hash = (hash ^ hash >> 32) * odd >> 32;; hash++) {
        term *slot = &graph->table[hash & (2 * graph->capacity - 1)];
        if (!*slot)
            return slot;
        const struct vertex *held = &graph->vertex[*slot];
        if (held->operation == wanted.operation && held->a == wanted.a && held->b == wanted.b &&
            larmor_bits(held->value) == larmor_bits(wanted.value))
            return slot;
    }
}

static bool grow(struct graph *graph, size_t capacity)
{
    struct error ignored;
    struct vertex *vertex = arena_array(graph->arena, capacity, sizeof *vertex, &ignored);
    term *table = arena_array(graph->arena, 2 * capacity, sizeof *table, &ignored);
    if (!vertex || !table)
        return false;
    if (graph->count)
        memcpy(vertex, graph->vertex, graph->count * sizeof *vertex);
    graph->vertex = vertex;
    graph->table = table;
    graph->capacity = capacity;
    for (term k = VARIABLES; k < graph->count; k++)
        *find_slot(graph, graph->vertex[k]) = k;
    return true;
}

static term intern(struct graph *graph, struct vertex vertex)
{
    graph->failed |= graph->count == graph->capacity && !grow(graph, 2 * graph->capacity);
    if (graph->failed)
        return TERM_ZERO;
    term *slot = find_slot(graph, vertex);
    if (!*slot) {
        graph->vertex[graph->count] = vertex;
        *slot = (term)graph->count++;
    }
    return *slot;
}

bool graph_create(struct graph *graph, struct arena *arena, struct error *error)
{
    *graph = (struct graph){.arena = arena};
    if (!grow(graph, FIRST_CAPACITY))
        return error_memory(error);
    for (; graph->count < VARIABLES; graph->count++)
        graph->vertex[graph->count] = (struct vertex){
            OP_VARIABLE, .uses = graph->count == TERM_T ? LARMOR_USES_TIME : LARMOR_USES_PLACE};
    return graph_constant(graph, 0) == TERM_ZERO;
}

term graph_variable(struct graph *graph, size_t index)
{
    return intern(graph,
                  (struct vertex){OP_VARIABLE, LARMOR_USES_VARIABLES, .value = (double)index});
}

term graph_constant(struct graph *graph, double value)
{
    return intern(graph, (struct vertex){OP_CONSTANT, .value = value == 0 ? 0 : value});
}

#define AS_FOLD(code, name, operands, value)                                                       \
    case OP_##code:                                                                                \
        return value;

static double fold(enum operation operation, double a, double b)
{
    switch (operation) {
        OPERATIONS(AS_FOLD)
    default:
        return a;
    }
}

static bool equals(const struct graph *graph, term a, double value)
{
    return graph_is_constant(graph, a) && graph->vertex[a].value == value;
}

static term plain(struct graph *graph, enum operation operation, term a, term b)
{
    const struct vertex *of = graph->vertex;
    const bool steep = operation == OP_EXP || operation == OP_EXPM1 || operation == OP_SINH ||
                       operation == OP_COSH || (operation == OP_POW && of[b].uses);
    const bool partial = operation == OP_SQRT || operation == OP_LOG || operation == OP_LOG1P ||
                         operation == OP_LOG2 || operation == OP_LOG10 || operation == OP_ASIN ||
                         operation == OP_ACOS || operation == OP_ACOSH || operation == OP_ATANH ||
                         (operation == OP_POW && of[b].value != floor(of[b].value));
    return intern(graph, (struct vertex){operation, of[a].uses | of[b].uses, a, b, 0,
                                         steep || of[a].steep || of[b].steep,
                                         partial || of[a].partial || of[b].partial,
                                         operation == OP_STEP || of[a].switched || of[b].switched});
}

/* Whether the factor a may switch b off where b is not finite, as in step(t) exp(-t/w) long before
 * t = 0. The product is then 0. */
static bool switches_off(const struct graph *graph, term a, term b)
{
    return graph->vertex[a].switched && (graph->vertex[b].steep || graph->vertex[b].partial);
}

/* A constant factor, if there is one, is `a`. */
static term product(struct graph *graph, term a, term b)
{
    if (a == TERM_ZERO || equals(graph, a, 1))
        return a == TERM_ZERO ? a : b;
    if (equals(graph, a, -1))
        return graph_unary(graph, OP_NEGATE, b);
    const bool gated = switches_off(graph, a, b) || switches_off(graph, b, a);
    return plain(graph, gated ? OP_GATE : OP_MULTIPLY, a, b);
}

static term power(struct graph *graph, term a, term b)
{
    if (b == TERM_ZERO || equals(graph, b, 1))
        return b == TERM_ZERO ? graph_constant(graph, 1) : a;
    /* So that sqrt(x^2 + y^2)^2 has a derivative on the axis. */
    if (graph->vertex[a].operation == OP_SQRT && graph_is_constant(graph, b))
        return power(graph, graph->vertex[a].a, graph_constant(graph, graph->vertex[b].value / 2));
    if (graph->vertex[a].operation == OP_HYPOT && graph_is_constant(graph, b)) {
        const struct vertex sides = graph->vertex[a];
        const term first = graph_binary(graph, OP_MULTIPLY, sides.a, sides.a);
        const term second = graph_binary(graph, OP_MULTIPLY, sides.b, sides.b);
        return power(graph, graph_unary(graph, OP_SQRT, graph_binary(graph, OP_ADD, first, second)),
                     b);
    }
    return plain(graph, OP_POW, a, b);
}

term graph_binary(struct graph *graph, enum operation operation, term a, term b)
{
    if (graph_is_constant(graph, a) && graph_is_constant(graph, b))
        return graph_constant(graph,
                              fold(operation, graph->vertex[a].value, graph->vertex[b].value));
    const bool swap = graph_is_constant(graph, b) || (b < a && !graph_is_constant(graph, a));
    switch (operation) {
    case OP_NEGATE:
        return graph->vertex[a].operation == OP_NEGATE ? graph->vertex[a].a
                                                       : plain(graph, operation, a, a);
    case OP_ADD:
        if (a == TERM_ZERO || b == TERM_ZERO)
            return a == TERM_ZERO ? b : a;
        return plain(graph, operation, swap ? b : a, swap ? a : b);
    case OP_SUBTRACT:
        if (a == TERM_ZERO || b == TERM_ZERO)
            return b == TERM_ZERO ? a : graph_unary(graph, OP_NEGATE, b);
        return plain(graph, operation, a, b);
    case OP_MULTIPLY:
        return product(graph, swap ? b : a, swap ? a : b);
    case OP_GATE:
        return graph_is_constant(graph, a) || graph_is_constant(graph, b)
                   ? graph_binary(graph, OP_MULTIPLY, a, b)
                   : plain(graph, operation, a, b);
    case OP_DIVIDE: /* division is slow, and a derivative needs 1/b anyway */
        if (graph_is_constant(graph, a) || graph_is_constant(graph, b))
            return graph_binary(graph, OP_MULTIPLY, a, graph_unary(graph, OP_INVERSE, b));
        return plain(graph, operation, a, b);
    case OP_POW:
        return power(graph, a, b);
    default:
        return plain(graph, operation, a, b);
    }
}

term graph_unary(struct graph *graph, enum operation operation, term a)
{
    return graph_binary(graph, operation, a, a);
}

static term expand_power(struct graph *graph, term base, double exponent)
{
    const unsigned halves = (unsigned)(2 * fabs(exponent));
    term result = halves % 2 ? graph_unary(graph, OP_SQRT, base) : graph_constant(graph, 1);
    for (unsigned whole = halves / 2; whole; whole /= 2) {
        if (whole % 2)
            result = graph_binary(graph, OP_MULTIPLY, result, base);
        base = graph_binary(graph, OP_MULTIPLY, base, base);
    }
    return exponent < 0 ? graph_unary(graph, OP_INVERSE, result) : result;
}

bool *graph_find_used(struct graph *graph, const term *terms, size_t count)
{
    bool *used = calloc(graph->count, sizeof *used);
    graph->failed |= !used;
    for (size_t k = 0; used && k < count; k++)
        used[terms[k]] = true;
    for (size_t k = graph->count; used && k-- > 0;)
        if (used[k] && !graph_is_leaf(graph, k))
            used[graph->vertex[k].a] = used[graph->vertex[k].b] = true;
    return used;
}

void graph_expand_powers(struct graph *graph, term *terms, size_t count)
{
    const size_t old_count = graph->count;
    bool *used = graph_find_used(graph, terms, count);
    term *renamed = used ? calloc(old_count, sizeof *renamed) : NULL;
    graph->failed |= !renamed;
    for (term k = 0; renamed && k < old_count; k++) {
        const struct vertex vertex = graph->vertex[k];
        const double exponent = graph->vertex[vertex.b].value;
        if (!used[k] || graph_is_leaf(graph, k))
            renamed[k] = k;
        else if (vertex.operation == OP_POW && graph_is_constant(graph, vertex.b) &&
                 fabs(exponent) <= (double)LARGEST_EXPANDED && 2 * exponent == floor(2 * exponent))
            renamed[k] = expand_power(graph, renamed[vertex.a], exponent);
        else
            renamed[k] =
                graph_binary(graph, vertex.operation, renamed[vertex.a], renamed[vertex.b]);
    }
    for (size_t i = 0; renamed && i < count; i++)
        terms[i] = renamed[terms[i]];
    free(renamed);
    free(used);
}
