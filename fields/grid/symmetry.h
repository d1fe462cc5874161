/* Completing a map by its symmetries. Each is checked against the data. */
#ifndef GRID_SYMMETRY_H
#define GRID_SYMMETRY_H

#include "lattice.h"

/* Applies the mirrors that the file or the parameters state. */
bool symmetry_mirror(const struct header *header, struct lattice *lattice);
/* Continues a map in (r, z) through its axis, so that the field is smooth there. */
bool symmetry_continue_through_axis(const struct header *header, struct lattice *lattice);
/* Puts a sector together that its file has in two pieces, as from 0 to 30 and 330 to 355 deg. */
bool symmetry_join_sector(const larmor_setup *setup, struct lattice *lattice);
/* Continues a map in (r, phi, z) past both ends, if its angles cover a period. Sets *period to that
 * angle, or to 0 for a mere sector. */
bool symmetry_repeat(const struct header *header, struct lattice *lattice, double *period);

#endif
