/* Tells apart the smooth pieces of an expression. A smooth pulse or switch in time that is briefer
 * than a step counts as pieces of its own, since the steps could pass over it too. */
#include "expression/graph.h"

#include <stdlib.h>

#define FLAT 20 /* beyond this argument, tanh and its like are constant to 1e-8 or better */

/* The highest power of t in a term. Both numbers are NaN unless it is a polynomial in t, and the
 * coefficient is NaN if it depends on place. */
struct leading {
    double degree, coefficient;
};

/* `found` has the leading powers of the terms before k. */
static struct leading leading_of(const struct graph *graph, term k, const struct leading *found)
{
    const struct vertex vertex = graph->vertex[k];
    const double none = (double)NAN;
    if (k == TERM_T)
        return (struct leading){1, 1};
    if (!(vertex.uses & LARMOR_USES_TIME))
        return (struct leading){0, graph_is_constant(graph, k) ? vertex.value : none};
    if (vertex.operation == OP_FLOOR) /* constant between its jumps, as in a train of pulses */
        return (struct leading){0, none};
    const struct leading a = found[vertex.a];
    struct leading b = found[vertex.b];
    if (vertex.operation == OP_NEGATE)
        return (struct leading){a.degree, -a.coefficient};
    if (vertex.operation == OP_MULTIPLY)
        return (struct leading){a.degree + b.degree, a.coefficient * b.coefficient};
    if (vertex.operation == OP_DIVIDE && b.degree == 0)
        return (struct leading){a.degree, a.coefficient / b.coefficient};
    if (vertex.operation == OP_POW && b.degree == 0 && b.coefficient >= 1)
        return (struct leading){a.degree * b.coefficient, pow(a.coefficient, b.coefficient)};
    if ((vertex.operation != OP_ADD && vertex.operation != OP_SUBTRACT) ||
        isnan(a.degree + b.degree))
        return (struct leading){none, none};
    b.coefficient *= vertex.operation == OP_ADD ? 1 : -1;
    return a.degree > b.degree   ? a
           : a.degree < b.degree ? b
                                 : (struct leading){a.degree, a.coefficient + b.coefficient};
}

/* A term that changes where the pulse f(a) begins and where it ends. If a goes out and comes back,
 * as in a Gaussian, its slope tells "after" from "before". The middle is marked too, unless the
 * pulse travels: it may then carry a particle, which would cross that mark again and again. */
static term phase_of_pulse(struct graph *graph, term a, double degree)
{
    term slopes[VARIABLES];
    graph_derive(graph, a, slopes);
    const term side = graph_unary(graph, OP_SIGN, degree > 1 ? slopes[TERM_T] : a);
    const term beyond = graph_unary(graph, OP_STEP,
                                    graph_binary(graph, OP_SUBTRACT, graph_unary(graph, OP_ABS, a),
                                                 graph_constant(graph, FLAT)));
    const bool travels = graph->vertex[a].uses & LARMOR_USES_PLACE;
    return graph_binary(graph, OP_MULTIPLY, side,
                        graph_binary(graph, OP_ADD, beyond, graph_constant(graph, !travels)));
}

/* That term if the operation levels off on both sides within a step, and else TERM_ZERO. */
static term pulse_of(struct graph *graph, term k, const struct leading *leading, double step)
{
    const struct vertex vertex = graph->vertex[k];
    const enum operation operation = vertex.operation;
    const bool is_power = operation == OP_POW && graph_is_constant(graph, vertex.a);
    const double factor = is_power ? log(graph->vertex[vertex.a].value) : 1;
    const term argument = is_power ? vertex.b : vertex.a;
    const struct leading own = leading[argument];
    if (!(is_power || operation == OP_TANH || operation == OP_ERF || operation == OP_ERFC ||
          operation == OP_EXP || operation == OP_EXPM1 || operation == OP_COSH) ||
        !(own.degree > 0 && fabs(factor * own.coefficient) * pow(step, own.degree) > 1))
        return TERM_ZERO;
    return phase_of_pulse(graph,
                          graph_binary(graph, OP_MULTIPLY, graph_constant(graph, factor), argument),
                          own.degree);
}

/* A term that says which branch the operation takes. */
static term branch_of(struct graph *graph, term k, const struct leading *leading, double step)
{
    const struct vertex vertex = graph->vertex[k];
    if (vertex.operation == OP_ABS || vertex.operation == OP_SIGN || vertex.operation == OP_STEP)
        return graph_unary(graph, OP_SIGN, vertex.a);
    if (vertex.operation == OP_MIN || vertex.operation == OP_MAX)
        return graph_unary(graph, OP_SIGN, graph_binary(graph, OP_SUBTRACT, vertex.a, vertex.b));
    return vertex.operation == OP_FLOOR ? k : pulse_of(graph, k, leading, step);
}

/* Sums the branches with unequal weights, so that two changes at one place do not cancel. */
term graph_number_pieces(struct graph *graph, const term *terms, size_t count, double step)
{
    const size_t known = graph->count;
    bool *used = graph_find_used(graph, terms, count);
    struct leading *leading = calloc(known, sizeof *leading);
    graph->failed |= !leading;
    for (size_t k = 0; leading && k < known; k++)
        leading[k] = leading_of(graph, (term)k, leading);
    term sum = TERM_ZERO;
    for (size_t k = known; used && leading && k-- > VARIABLES;) {
        if (!used[k])
            continue;
        const term branch = branch_of(graph, (term)k, leading, step);
        if (branch != TERM_ZERO)
            sum = graph_binary(graph, OP_ADD, sum,
                               graph_binary(graph, OP_MULTIPLY,
                                            graph_constant(graph, 1 / (2.718281828 + (double)k)),
                                            branch));
    }
    free(leading);
    free(used);
    return sum;
}
