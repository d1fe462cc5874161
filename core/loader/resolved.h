/* A scenario as YAML, with every default filled in. Reading it back gives the same run. */
#ifndef LOADER_RESOLVED_H
#define LOADER_RESOLVED_H

#include "loader/model.h"

void resolved_print(FILE *out, const struct scenario *scenario, const struct model *model);

#endif
