/* One number that a sweep varies, and what its dotted path may name. */
#ifndef SCENARIO_SWEPT_H
#define SCENARIO_SWEPT_H

#include "document/reader.h"

struct swept {
    const char *path;
    const char *name; /* of its column */
    const char *unit; /* in SI, or NULL */
    struct place place;
    size_t count;
    size_t stride;               /* the value changes once in this many combinations */
    const struct node **written; /* each value, as a single run would have it */
    const double *values;        /* the same in SI */
    /* It changes a stop or a part, so the stops are read again for each run. */
    bool of_stop;
    const char *constant; /* its name, if it is one of the scenario's constants; else NULL */
};

static inline size_t swept_index(const struct swept *swept, size_t combination)
{
    return combination / swept->stride % swept->count;
}

/* Follows the path, and sets `of_stop` and `constant`. *number gets the node at its end. That is
 * NULL for a plugin's parameter that the scenario omits, which the loader checks later. */
bool swept_follow_path(const struct reader *reader, const struct node *root, struct swept *swept,
                       const struct node **number);

#endif
