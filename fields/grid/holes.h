/* The cells of a map that have no field: which of them are metal, and end a particle. */
#ifndef GRID_HOLES_H
#define GRID_HOLES_H

#include "snapshot.h"

/* Call before the fit. A cell is solid if all its corners are on an electrode. */
bool holes_find_solid(const larmor_setup *setup, const struct lattice *metal,
                      struct spline *spline);
/* Call after the fit. It matters only with "outside: zero", since otherwise every hole ends a
 * particle. */
bool holes_find_metal(const struct content *content, struct term *term);

#endif
