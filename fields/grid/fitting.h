/* Turns a completed content into a snapshot of splines. */
#ifndef GRID_FITTING_H
#define GRID_FITTING_H

#include "snapshot.h"

bool snapshot_fit(const struct content *content, const struct frame *frame,
                  struct snapshot *snapshot, larmor_uncertainty *uncertainty);

#endif
