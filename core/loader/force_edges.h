/* Where the expressions that forces read have their edges, in place and time. */
#ifndef LOADER_FORCE_EDGES_H
#define LOADER_FORCE_EDGES_H

#include "loader/model.h"

/* Sets the model's `force_edges`, once its interactions are created. */
bool force_edges_create(const struct model_builder *builder);

#endif
