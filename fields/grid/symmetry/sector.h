/* The angles of a map in (r, phi, z). */
#ifndef GRID_SECTOR_H
#define GRID_SECTOR_H

#include "../content.h"

/* Puts a sector together that its file has in two pieces, as from 0 to 30 and 330 to 355 deg. */
bool sector_join(const larmor_setup *setup, struct lattice *lattice);
/* If the angles cover a period, continues the lattice past both ends, and sets *period to that
 * angle. For a mere sector it sets *period to 0. */
bool sector_repeat(const struct content *content, struct lattice *lattice, double *period);

#endif
