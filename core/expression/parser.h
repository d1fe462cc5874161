/* Reading an expression into a graph. */
#ifndef EXPRESSION_PARSER_H
#define EXPRESSION_PARSER_H

#include "document/node.h"
#include "expression/dimension.h"
#include "expression/graph.h"

/* What a name or an expression stands for. */
struct meaning {
    term term;
    struct dimension dimension;
};

/* A name in an expression. */
struct mention {
    const char *name;
    struct place place;
    int depth; /* of the brackets and definitions that enclose it */
};

enum lookup {
    LOOKUP_FOUND,
    LOOKUP_UNKNOWN,
    LOOKUP_REFUSED /* with an error */
};

/* The caller's names. They hide pi and e. */
struct vocabulary {
    enum lookup (*find)(void *data, const struct mention *mention, struct meaning *meaning);
    /* Adds the remedy for an unknown name to the error. */
    void (*suggest)(void *data, const char *name);
    void *data;
    bool si;
    int depth;
    bool lenient; /* unlike dimensions may be added, as a plugin's expressions always could */
};

/* Parses a scalar node, or refuses it at the character that is wrong. */
bool expression_parse(struct graph *graph, const struct node *text,
                      const struct vocabulary *vocabulary, struct meaning *result,
                      struct error *error);
/* Refuses a key that could not stand in an expression as the name of a constant. */
bool expression_accept_constant(const struct node *key, struct error *error);

#endif
