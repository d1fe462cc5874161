/* Expressions as one graph, in which equal subexpressions are the same term and constants are
 * folded as they are made. A term's operands always come before it. */
#ifndef EXPRESSION_GRAPH_H
#define EXPRESSION_GRAPH_H

#include "base/arena.h"
#include "expression/operations.h"

#include <larmor/expressions.h>

typedef larmor_term term;

/* The terms that every graph starts with. */
#define GRAPH_NAMES "xyzt"
enum {
    TERM_X,
    TERM_Y,
    TERM_Z,
    TERM_T,
    TERM_ZERO,
    VARIABLES = TERM_ZERO
};

struct vertex {
    enum operation operation;
    unsigned uses; /* LARMOR_USES_... */
    term a, b;     /* for one operand, b is a */
    double value;  /* a constant's value, or the index of one of the caller's variables */
    bool steep;    /* it contains an exponential, so it may overflow for ordinary arguments */
    bool partial;  /* it contains a function, such as a root, that is NaN for some arguments */
    bool switched; /* it contains a step, so it may be exactly 0 over a whole region */
};

struct graph {
    struct arena *arena;
    struct vertex *vertex;
    term *table; /* a hash table with linear probing and 2 * capacity slots; 0 is empty */
    size_t count, capacity;
    bool failed; /* memory ran out, and terms made since are TERM_ZERO */
};

/* The graph lives as long as the arena. */
bool graph_create(struct graph *graph, struct arena *arena, struct error *error);
term graph_variable(struct graph *graph, size_t index);
term graph_constant(struct graph *graph, double value);
term graph_binary(struct graph *graph, enum operation operation, term a, term b);
term graph_unary(struct graph *graph, enum operation operation, term a);

/* A flag for each term of the graph: whether `terms` depend on it. Free the array. NULL if memory
 * has run out. */
bool *graph_find_used(struct graph *graph, const term *terms, size_t count);

/* The derivatives of `of` by x, y, z and t. */
void graph_derive(struct graph *graph, term of, term *derivatives);
/* Rewrites small whole and half powers as products and square roots. Call it after graph_derive,
 * because the derivative of x^1.5 is finite at 0, while that of x sqrt(x) is NaN. */
void graph_expand_powers(struct graph *graph, term *terms, size_t count);

/* A term that labels the smooth pieces of `terms`: it is constant on each piece, and changes at
 * every jump or kink, and round every pulse that is briefer than `step`. TERM_ZERO if there are
 * none. Edges that depend on the `unknown` LARMOR_USES_... are left out. */
term graph_number_pieces(struct graph *graph, const term *terms, size_t count, double step,
                         unsigned unknown);

/* A constant or a variable. */
static inline bool graph_is_leaf(const struct graph *graph, size_t a)
{
    return graph->vertex[a].operation >= OP_CONSTANT;
}

static inline bool graph_is_constant(const struct graph *graph, term a)
{
    return graph->vertex[a].operation == OP_CONSTANT;
}

#endif
