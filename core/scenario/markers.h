/* Particle files in the form of fusion codes: positions as r, phi and z, and *markers*, which have
 * a kinetic energy and a pitch in place of a velocity. */
#ifndef SCENARIO_MARKERS_H
#define SCENARIO_MARKERS_H

#include "scenario/survivors.h"

/* Converts the first two columns from r and phi to x and y. It refuses a negative r. */
bool markers_place(const struct reader *reader, const struct table *table, const char *path,
                   const struct survivors *survivors, double *largest_phi);

/* A marker's row is the position, the kinetic energy, the pitch, and perhaps the gyrophase. */
struct marker_columns {
    bool angle; /* the pitch is given as an angle */
    bool gyrophase;
};

/* Checks the rows, and returns six numbers for each, as in `struct particle_file`; NULL on
 * error. */
const double *markers_keep(const struct reader *reader, const struct table *table,
                           struct marker_columns columns, const char *path,
                           const struct survivors *survivors);

#endif
