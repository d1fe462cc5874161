/* The `sweep` key: numbers of the scenario that take several values, with a run for each
 * combination. Combinations are numbered from 0, and the last path changes fastest. */
#ifndef SCENARIO_SWEEP_H
#define SCENARIO_SWEEP_H

#include "base/bounds.h"
#include "scenario/swept.h"

struct sweep {
    const struct node *root; /* the scenario, with none of the values put in */
    struct swept swept[LIMIT_SWEPT];
    size_t count;        /* 0 for no sweep */
    size_t combinations; /* 1 for none */
};

bool sweep_read(const struct reader *reader, const struct node *root, const struct node *node,
                struct sweep *sweep);
/* The scenario's tree for a combination. It shares every node that is not on a swept path. */
const struct node *sweep_apply(const struct sweep *sweep, size_t combination, struct arena *arena,
                               struct error *error);
/* As "field.epsilon = 0.5, gap = 2 mm". */
void sweep_print(FILE *out, const struct sweep *sweep, size_t combination);

#endif
