/* The wires' field sampled on a grid. Beyond the grid and near a wire, the exact field is used. */
#ifndef COILS_TABLE_H
#define COILS_TABLE_H

#include "../shared/spline.h"
#include "wires.h"

struct table {
    struct spline spline; /* in (x, y, z), or in (r, phi, z) with those components */
    double period;        /* in phi; 0 for a box */
};

/* Makes the table from the parameter "tabulate" and those that give its region, and tells the user
 * its error. */
bool table_create(const larmor_setup *setup, const struct wires *wires, struct table *table);
/* Sets `covered` for the points that the table serves; the others get the exact field. `slopes` is
 * NULL, or gets the three derivatives of B. */
void table_field(larmor_isa isa, const struct table *table, const struct wires *wires,
                 const larmor_vectors *x, size_t count, bool *covered, larmor_vectors *B,
                 larmor_vectors *slopes);

#endif
