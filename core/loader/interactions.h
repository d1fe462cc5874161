/* What is particular to the creation of an interaction. */
#ifndef LOADER_INTERACTIONS_H
#define LOADER_INTERACTIONS_H

#include "loader/arguments.h"

enum {
    MOST_REMARKS = 32
};

extern const larmor_surroundings interactions_surroundings;

/* Sets the interaction's `force` and `kick` to the forms for what the run traces, and fills in the
 * defaults. It refuses a faulty or unsuited interaction through the setup. */
void interactions_settle(const struct creation *creation);

/* The length of a list that ends with NULL. The list may be NULL. */
static inline size_t texts_count(const char *const *texts)
{
    size_t count = 0;
    while (texts && texts[count])
        count++;
    return count;
}

/* Call it once all the interactions are created. It keeps the smallest <larmor/stretch.h> that any
 * asks for, and refuses a run whose orbits cannot be stretched. */
bool interactions_settle_stretch(const struct model_builder *builder);

#endif
