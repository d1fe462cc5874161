/* The keys `constants` and `define`. */
#ifndef SCENARIO_DEFINITIONS_H
#define SCENARIO_DEFINITIONS_H

#include "document/reader.h"
#include "expression/dimension.h"

struct constants {
    const char *const *names;
    const double *values;
    const struct dimension *dimensions; /* unknown for a bare number */
    size_t count;
};

/* A quantity's name and a value of that quantity. They stay as nodes, because the names and units
 * of quantities are known only once the plugins are loaded. Either may be NULL. */
struct level {
    const struct node *name, *value;
};

/* Unknown for a bare number, and for NULL. */
struct dimension constant_dimension(const struct node *value);
bool constants_read(const struct reader *reader, const struct node *node,
                    struct constants *constants);
/* The expressions stay as text, because their names are known only once the plugins are loaded. */
bool definitions_read(const struct reader *reader, const struct node *node,
                      struct named_nodes *definitions);

#endif
