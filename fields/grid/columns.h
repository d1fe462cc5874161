/* What the names in a map's header mean. */
#ifndef GRID_COLUMNS_H
#define GRID_COLUMNS_H

#include "../shared/cursor.h"

enum {
    MOST_COLUMNS = 256
};

enum quantity {
    QUANTITY_B,
    QUANTITY_E,
    QUANTITY_U,
    QUANTITIES,
    /* Other things that a column can be. */
    SOME_VECTOR = QUANTITIES,
    SOME_SCALAR,
    COORDINATE,
    IMAGINARY,
    MAGNETISING, /* H, which is not B */
    IGNORED
};

enum direction {
    ALONG_X,
    ALONG_Y,
    ALONG_Z,
    ALONG_R,
    ALONG_PHI,
    DIRECTIONS
};

struct word {
    const char *text;
    size_t length;
};

struct column {
    enum quantity quantity;
    enum direction direction;
    struct word unit;
    bool doubtful; /* ignored, but named like a component of B */
};

struct columns {
    struct column column[MOST_COLUMNS];
    size_t count;
};

/* Adds the columns that one line names, as in "x [mm], y [mm], z [mm], mf.Bx (T)". */
void columns_read(const larmor_setup *setup, const char *line, struct columns *columns);
size_t columns_count(const struct columns *columns, enum quantity quantity);

#endif
