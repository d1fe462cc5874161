/* The `compare` key: the methods, steps and parameters that `larmor compare` tries. */
#ifndef SCENARIO_COMPARISON_H
#define SCENARIO_COMPARISON_H

#include "scenario/estimated.h"

struct number_list {
    const double *value;
    size_t count;
};

/* Each part is NULL or empty where the scenario leaves it out. */
struct comparison {
    const struct node *methods; /* one, or a list */
    const struct node *reference;
    struct number_list steps, tolerances;
    const struct node *vary;     /* a map from dotted paths to lists of values */
    struct estimated quantities; /* the error of each is a further column */
    size_t variants;             /* the number of combinations of `vary`; at least 1 */
};

bool comparison_read(const struct reader *reader, const struct node *node,
                     struct comparison *comparison);
/* The value of varied key number `key` in a variant. The last key changes fastest. */
const struct node *comparison_value(const struct comparison *comparison, size_t variant,
                                    size_t key);

#endif
