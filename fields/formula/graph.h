/* Expressions as one graph, in which equal subexpressions are the same term and constants are
 * folded as they are made. A term's operands always come before it. */
#ifndef FORMULA_GRAPH_H
#define FORMULA_GRAPH_H

#include "operations.h"

typedef uint32_t term;

/* The terms that every graph starts with. */
enum {
    TERM_X,
    TERM_Y,
    TERM_Z,
    TERM_T,
    TERM_ZERO,
    VARIABLES = TERM_ZERO
};

#define USES_SPACE (1U << TERM_X | 1U << TERM_Y | 1U << TERM_Z)
#define USES_TIME (1U << TERM_T)

struct vertex {
    enum operation operation;
    unsigned uses; /* a bit for each variable that it depends on */
    term a, b;     /* for one operand, b is a */
    double value;  /* of a constant */
    bool steep;    /* it holds an exponential, and so may overflow at an ordinary place */
};

struct graph {
    struct vertex *vertex;
    term *table; /* open hashing, with 0 for an empty slot; twice the capacity */
    size_t count, capacity;
    bool failed; /* memory ran out, and terms made since are TERM_ZERO */
};

bool graph_create(struct graph *graph);
void graph_free(struct graph *graph);
term graph_constant(struct graph *graph, double value);
term graph_binary(struct graph *graph, enum operation operation, term a, term b);
term graph_unary(struct graph *graph, enum operation operation, term a);

/* The derivatives of `of` by x, y, z and t. */
void graph_derive(struct graph *graph, term of, term *derivatives);
/* Replaces the terms by equal ones that have products and roots for their small powers. It comes
 * after graph_derive, for which x^1.5 is regular at 0 and x sqrt(x) is not. */
void graph_expand_powers(struct graph *graph, term *terms, size_t count);

/* A term that changes its value wherever one of these has a jump or a kink, and nowhere else;
 * TERM_ZERO if they are smooth. */
term graph_number_pieces(struct graph *graph, const term *terms, size_t count);

static inline bool graph_is_constant(const struct graph *graph, term a)
{
    return graph->vertex[a].operation == OP_CONSTANT;
}

#endif
