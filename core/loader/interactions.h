/* What is particular to the creation of an interaction. */
#ifndef LOADER_INTERACTIONS_H
#define LOADER_INTERACTIONS_H

#include "loader/arguments.h"

enum {
    MOST_REMARKS = 32
};

extern const larmor_surroundings interactions_surroundings;

/* Takes the forms for what the run traces, and fills in the defaults. It refuses a faulty or
 * unsuited one through the setup. */
void interactions_settle(const struct creation *creation);

/* Of a list that ends with NULL, or is NULL. */
static inline size_t texts_count(const char *const *texts)
{
    size_t count = 0;
    while (texts && texts[count])
        count++;
    return count;
}

/* Once all are created: notes a stretch, and refuses one that the run cannot have. */
bool interactions_settle_stretch(const struct model_builder *builder);

#endif
