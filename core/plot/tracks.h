/* Particles' rows as series, coloured by their ids: a few apart, and the others as clouds
 * of dots. */
#ifndef PLOT_TRACKS_H
#define PLOT_TRACKS_H

#include "plot/kinds.h"

/* Adds every file's particles to a panel whose axes are named for columns, or "r". */
bool tracks_add(struct figure *figure, struct panel *panel, struct sources sources, bool as_dots);

#endif
