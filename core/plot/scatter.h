/* The particles of final files as dots. */
#ifndef PLOT_SCATTER_H
#define PLOT_SCATTER_H

#include "plot/endings.h"

/* Axis k of the panel shows value `axes[k]` of each ending. */
bool scatter_add(const struct endings *endings, struct figure *figure, struct panel *panel,
                 struct plot_inputs inputs, const int *axes);
/* Where --color is given and the first two values form a grid, as those of two scans do, this gives
 * the panel an image. It leaves any other panel as it is. */
bool scatter_try_image(struct endings *endings, struct figure *figure, struct panel *panel,
                       struct plot_inputs inputs);

#endif
