/* Which column of a map is what, and in which unit. What the file does not say, the user must. */
#ifndef GRID_MEANING_H
#define GRID_MEANING_H

#include "header.h"

#define NO_SLOT SIZE_MAX

/* The components of a quantity, or of the position. */
struct reading {
    bool present;
    bool round;       /* they are (r, phi, z), not (x, y, z) */
    size_t slot[3];   /* in the table; NO_SLOT for one that is zero, or that the map lacks */
    double factor[3]; /* to SI; 0 for an angle that has no unit */
};

struct meaning {
    struct reading position, quantity[QUANTITIES], imaginary[QUANTITIES];
    bool is_cavity;
    const larmor_table *table;
    const larmor_text *text; /* the text into which the table's `lines` point */
};

/* Finds what each column means, and then reads the rows. */
bool meaning_find(const struct header *header, struct meaning *meaning);

static inline double meaning_value(const struct meaning *meaning, size_t row, size_t slot)
{
    return slot == NO_SLOT ? 0 : meaning->table->values[row * meaning->table->columns + slot];
}

#endif
