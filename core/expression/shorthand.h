/* Short ways to make terms, in a function that has a `graph`. */
#ifndef EXPRESSION_SHORTHAND_H
#define EXPRESSION_SHORTHAND_H

#include "expression/graph.h"

#define NUMBER(value) graph_constant(graph, value)
#define OF(code, a) graph_unary(graph, OP_##code, a)
#define ADD(a, b) graph_binary(graph, OP_ADD, a, b)
#define SUB(a, b) graph_binary(graph, OP_SUBTRACT, a, b)
#define MUL(a, b) graph_binary(graph, OP_MULTIPLY, a, b)

#endif
