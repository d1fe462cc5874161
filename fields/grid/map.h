/* A map is read in three stages: its format gives a header, the header and the parameters give
 * the meaning of each column, and the rows are placed on a lattice. */
#ifndef GRID_MAP_H
#define GRID_MAP_H

#include "../shared/spline.h"
#include "columns.h"

struct header {
    struct cursor names; /* at the line that names the columns, for messages */
    const char *rows;    /* the first row's line */
    struct columns columns;
    /* What the format says where a column does not. */
    struct word length_unit, unit[QUANTITIES];
    double promised_rows;   /* or 0 */
    const char *promise;    /* where it says so */
    struct axis axis[2];    /* r and z, for rows that have no coordinates */
    larmor_vec3 corners[2]; /* in metres, where the rows' unit has to be found from them */
};

bool header_read(struct cursor file, struct header *header);

/* A quantity's components, in the order x, y, z or r, phi, z. */
struct reading {
    bool present;
    size_t slot[3]; /* in the table; SIZE_MAX for one that is zero */
    double factor[3];
};

struct meaning {
    bool axisymmetric;
    struct reading position, quantity[QUANTITIES];
    const larmor_table *table;
};

/* Also reads the rows. */
bool meaning_find(const struct header *header, struct meaning *meaning);

/* Gives a spline in (x, y, z) or (r, z) for each quantity that is present. */
bool lattice_build(const struct header *header, const struct meaning *meaning,
                   struct spline *splines);

#endif
