/* Chooses each axis's frame: the range that a panel shows. */
#ifndef PLOT_FRAME_H
#define PLOT_FRAME_H

#include "plot/figure.h"

/* Empty, with low above high, if there are no points. */
struct range series_range(const struct series *series, int axis);
/* The range of the data along one axis, counting only what lies within the user's limits on the
 * other axes. It may be empty. */
struct range panel_extent(const struct panel *panel, int axis);
/* The same, with the user's limits for this axis as its ends. Without data it is the single value
 * 1. */
struct range panel_range(const struct panel *panel, int axis);
/* Whether a linear colour bar would give most of the values nearly one colour. */
bool frame_wants_logarithmic_bar(const struct figure *figure);

/* Sets the frame of every axis. Backdrop series that lie wholly outside it are emptied, so that the
 * key does not list them. All panels share one range for their colour bars. */
void frame_choose(struct figure *figure);

#endif
