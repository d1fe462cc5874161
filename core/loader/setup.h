/* What the core offers a plugin while it is being created. */
#ifndef LOADER_SETUP_H
#define LOADER_SETUP_H

#include "loader/arguments.h"

/* The setup works only as the first member of a struct creation. `outermost` is true for a plugin
 * that no other wraps. */
larmor_setup setup_make(const struct model_builder *builder, bool outermost);

#endif
