/* Exact derivatives, by reverse-mode differentiation: the chain rule runs from the result back to
 * the variables. One pass gives the derivatives by x, y, z and t, which share their
 * subexpressions. */
#include "expression/shorthand.h"

#include <stdlib.h>

#define POW(a, b) graph_binary(graph, OP_POW, a, b)
#define SQUARE(a) MUL(a, a)
#define ONE NUMBER(1)

#define LN_2 0.69314718055994530942
#define LN_10 2.30258509299404568402
#define TWO_OVER_ROOT_PI 1.12837916709551257390

/* df/da for f = operation(a). */
static term unary_slope(struct graph *graph, enum operation operation, term f, term a)
{
    /* clang-format off */
    switch (operation) {
    case OP_NEGATE:  return NUMBER(-1);
    case OP_INVERSE: return OF(NEGATE, SQUARE(f));
    case OP_SQRT:    return MUL(NUMBER(0.5), OF(INVERSE, f));
    case OP_CBRT:    return MUL(NUMBER(1.0 / 3), OF(INVERSE, SQUARE(f)));
    case OP_EXP:     return f;
    case OP_EXPM1:   return OF(EXP, a);
    case OP_LOG:     return OF(INVERSE, a);
    case OP_LOG1P:   return OF(INVERSE, ADD(ONE, a));
    case OP_LOG2:    return MUL(NUMBER(1 / LN_2), OF(INVERSE, a));
    case OP_LOG10:   return MUL(NUMBER(1 / LN_10), OF(INVERSE, a));
    case OP_SIN:     return OF(COS, a);
    case OP_COS:     return OF(NEGATE, OF(SIN, a));
    case OP_TAN:     return ADD(ONE, SQUARE(f));
    case OP_ASIN:    return POW(MUL(SUB(ONE, a), ADD(ONE, a)), NUMBER(-0.5));
    case OP_ACOS:    return OF(NEGATE, unary_slope(graph, OP_ASIN, f, a));
    case OP_ATAN:    return OF(INVERSE, ADD(ONE, SQUARE(a)));
    case OP_SINH:    return OF(COSH, a);
    case OP_COSH:    return OF(SINH, a);
    case OP_TANH:    return SUB(ONE, SQUARE(f));
    case OP_ASINH:   return POW(ADD(ONE, SQUARE(a)), NUMBER(-0.5));
    case OP_ACOSH:   return POW(MUL(SUB(a, ONE), ADD(a, ONE)), NUMBER(-0.5));
    case OP_ATANH:   return OF(INVERSE, MUL(SUB(ONE, a), ADD(ONE, a)));
    case OP_ERF:     return MUL(NUMBER(TWO_OVER_ROOT_PI), OF(EXP, OF(NEGATE, SQUARE(a))));
    case OP_ERFC:    return OF(NEGATE, unary_slope(graph, OP_ERF, f, a));
    case OP_ABS:     return OF(SIGN, a);
    default:         return TERM_ZERO; /* sign, step and floor are flat between their jumps */
    }
    /* clang-format on */
}

/* df/da or, for `second`, df/db. */
static term slope(struct graph *graph, term f, bool second)
{
    const enum operation operation = graph->vertex[f].operation;
    const term a = graph->vertex[f].a;
    const term b = graph->vertex[f].b;
    const term own = second ? b : a;
    const term other = second ? a : b;
    /* clang-format off */
    switch (operation) {
    case OP_ADD:      return ONE;
    case OP_SUBTRACT: return NUMBER(second ? -1 : 1);
    case OP_MULTIPLY:
    case OP_GATE:     return other;
    case OP_DIVIDE:   return MUL(second ? OF(NEGATE, f) : ONE, OF(INVERSE, b));
    case OP_POW:      return second ? MUL(f, OF(LOG, a)) : MUL(b, POW(a, SUB(b, ONE)));
    case OP_HYPOT:    return MUL(own, OF(INVERSE, f));
    case OP_ATAN2:    return MUL(second ? OF(NEGATE, a) : b,
                                 OF(INVERSE, ADD(SQUARE(a), SQUARE(b))));
    case OP_MIN:      return OF(STEP, SUB(other, own));
    case OP_MAX:      return OF(STEP, SUB(own, other));
    default:          return second ? TERM_ZERO : unary_slope(graph, operation, f, a);
    }
    /* clang-format on */
}

/* Multiplies `outer` by the slope of f. A plain product would give 0 times infinity for 1/(1 +
 * exp(z)) where exp overflows, and for sqrt(max(z, 0)) where max is flat. OP_GATE gives the true
 * slope, 0. */
static term chain(struct graph *graph, term outer, term f, bool second)
{
    const term inner = slope(graph, f, second);
    const enum operation operation = graph->vertex[f].operation;
    if (operation == OP_MIN || operation == OP_MAX)
        return graph_binary(graph, OP_GATE, inner, outer);
    return graph_binary(graph, graph->vertex[inner].steep ? OP_GATE : OP_MULTIPLY, outer, inner);
}

void graph_derive(struct graph *graph, term of, term *derivatives)
{
    const size_t count = (size_t)of + VARIABLES;
    term *by = malloc(count * sizeof *by); /* d of / d term */
    graph->failed |= !by;
    for (size_t k = 0; by && k < count; k++)
        by[k] = k == of ? ONE : TERM_ZERO;
    for (term f = of; by && f >= VARIABLES; f--) {
        if (by[f] == TERM_ZERO || graph_is_leaf(graph, f))
            continue;
        for (int second = 0; second < 2; second++) {
            const term operand = second ? graph->vertex[f].b : graph->vertex[f].a;
            if (!graph_is_constant(graph, operand))
                by[operand] = ADD(by[operand], chain(graph, by[f], f, second));
        }
    }
    for (size_t k = 0; k < VARIABLES; k++)
        derivatives[k] = by ? by[k] : TERM_ZERO;
    free(by);
}
