/* Chooses a table's columns for each quantity, and warns of fields that are left out. */
#ifndef GRID_OFFER_H
#define GRID_OFFER_H

#include "header.h"

struct offer {
    enum quantity columns[QUANTITIES]; /* for each quantity, the class of its columns; or IGNORED */
    /* The table has a vector or a scalar whose quantity it does not name. */
    bool has_unnamed;
    bool is_cavity; /* one of E and B is in the plane (r, z), and the other round the axis */
    bool in_vacuum; /* H stands for B */
};

bool offer_find(const struct header *header, struct offer *offer);

#endif
