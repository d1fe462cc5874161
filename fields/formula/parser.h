/* Reading an expression into a graph. */
#ifndef FORMULA_PARSER_H
#define FORMULA_PARSER_H

#include "graph.h"

#define FORMULA_LONGEST 20000 /* bytes */
#define FORMULA_DEEPEST 200

/* Parses element `item` of a parameter, or refuses it at the character that is wrong. */
bool formula_parse(const larmor_setup *setup, struct graph *graph, const char *parameter,
                   size_t item, const char *text, term *result);
/* Refuses a constant whose name could not stand in an expression. */
bool formula_accept_constants(const larmor_setup *setup);

#endif
