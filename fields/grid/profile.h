/* A field about the z axis, from its profile f(z) on that axis. In a vacuum,
 *
 *     F_z = f - r^2 f''/4 + r^4 f''''/64,    F_r = -r f'/2 + r^3 f'''/16,
 *
 * and a potential goes as F_z does. */
#ifndef GRID_PROFILE_H
#define GRID_PROFILE_H

#include "lattice.h"

/* Turns a lattice along z into one in (r, z), out to where the series holds. */
bool profile_expand(const struct header *header, struct lattice *lattice);

#endif
