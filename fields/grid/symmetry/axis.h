/* The axis of a map in (r, z). */
#ifndef GRID_AXIS_H
#define GRID_AXIS_H

#include "../content.h"

/* Continues the lattice to negative r, so that the spline is smooth on the axis. */
bool axis_continue_through(const struct content *content, struct lattice *lattice);

#endif
