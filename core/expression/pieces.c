/* Tells apart the smooth pieces of an expression. */
#include "expression/graph.h"

#include <stdlib.h>

/* A term that says which branch the operation takes. */
static term branch_of(struct graph *graph, term k)
{
    const struct vertex vertex = graph->vertex[k];
    if (vertex.operation == OP_ABS || vertex.operation == OP_SIGN || vertex.operation == OP_STEP)
        return graph_unary(graph, OP_SIGN, vertex.a);
    if (vertex.operation == OP_MIN || vertex.operation == OP_MAX)
        return graph_unary(graph, OP_SIGN, graph_binary(graph, OP_SUBTRACT, vertex.a, vertex.b));
    return vertex.operation == OP_FLOOR ? k : TERM_ZERO;
}

/* Sums the branches with unequal weights, so that two changes at one place do not cancel. */
term graph_number_pieces(struct graph *graph, const term *terms, size_t count)
{
    const size_t known = graph->count;
    bool *used = graph_find_used(graph, terms, count);
    term sum = TERM_ZERO;
    for (size_t k = known; used && k-- > VARIABLES;) {
        if (!used[k])
            continue;
        const term branch = branch_of(graph, (term)k);
        if (branch != TERM_ZERO)
            sum = graph_binary(graph, OP_ADD, sum,
                               graph_binary(graph, OP_MULTIPLY,
                                            graph_constant(graph, 1 / (2.718281828 + (double)k)),
                                            branch));
    }
    free(used);
    return sum;
}
