/* A table's values in the file that the parameter "table_file" names, to be used again. */
#ifndef COILS_SAVED_H
#define COILS_SAVED_H

#include "../shared/spline.h"
#include "wires.h"

/* If the file holds the table for these wires and nodes, fills in the spline's values and sets
 * *found. It refuses a file that is not a table, and a place where a new one could not be saved. */
bool saved_load(const larmor_setup *setup, const struct wires *wires, struct spline *spline,
                double period, bool *found);
/* A failure is only a warning, since the run can go on. */
void saved_store(const larmor_setup *setup, const struct wires *wires, const struct spline *spline,
                 double period);

#endif
