/* Warns if a map's B breaks div B = 0 by more than its spacing explains. */
#ifndef GRID_DIVERGENCE_H
#define GRID_DIVERGENCE_H

#include "snapshot.h"

void divergence_check(const struct content *content, const struct frame *frame,
                      const struct snapshot *snapshot);

#endif
