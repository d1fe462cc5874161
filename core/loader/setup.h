/* What the core offers a plugin while it is being created. */
#ifndef LOADER_SETUP_H
#define LOADER_SETUP_H

#include "loader/arguments.h"

/* One call of a plugin's `create`. */
struct creation {
    larmor_setup setup; /* first, so that a plugin's pointer to it is a pointer to this */
    const struct model_builder *builder;
    struct instance *instance;
    struct arguments arguments;
    struct arena *borrowed;
    bool *refused;
};

/* Its services work only as the first member of a creation. */
larmor_setup setup_make(const struct model_builder *builder);

#endif
