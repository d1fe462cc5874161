/* The `estimate` key. */
#ifndef SCENARIO_ESTIMATED_H
#define SCENARIO_ESTIMATED_H

#include "base/bounds.h"
#include "scenario/definitions.h"

/* The quantities whose errors the user asks for, in addition to those of every estimate. */
struct estimated {
    /* each name, with the limit of its error as the value (or NULL) */
    struct level level[LIMIT_ESTIMATED];
    size_t count;
    const char *key; /* the scenario's key that lists them, for messages */
    bool computed;   /* they must be evaluated, as in the runs of the estimate or of `compare` */
};

/* The node may be NULL. */
bool estimated_read(const struct reader *reader, const struct node *node, bool *wanted,
                    struct estimated *estimated);

/* Reads one name or a list of names. Set `estimated->key` first. */
bool estimated_read_names(const struct reader *reader, const struct node *node,
                          struct estimated *estimated);

#endif
