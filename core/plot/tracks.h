/* Particles' rows as series: a line for each particle of a trajectory, and dots for the rest. */
#ifndef PLOT_TRACKS_H
#define PLOT_TRACKS_H

#include "plot/kinds.h"

/* Adds every file's particles to a panel whose axes are named for columns, or "r". */
bool tracks_add(struct figure *figure, struct panel *panel, struct plot_inputs inputs,
                bool as_dots);

#endif
