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

static inline const char *quantity_name(enum quantity quantity)
{
    return quantity == QUANTITY_B ? "B" : quantity == QUANTITY_E ? "E" : "U";
}

static inline const char *quantity_unit(enum quantity quantity)
{
    return quantity == QUANTITY_B ? "T" : quantity == QUANTITY_E ? "V/m" : "V";
}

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
    bool was_H;    /* in the file, before the user named it */
};

struct columns {
    struct column column[MOST_COLUMNS];
    size_t count;
};

static inline struct word word_of(const char *text)
{
    return (struct word){text, strlen(text)};
}

/* These add to the columns: those that a table's header names, from the cursor on, and those that
 * one line names, as in "x [mm], y [mm], z [mm], mf.Bx (T)". */
const larmor_header *columns_find(struct cursor from, struct columns *columns);
bool columns_read(const larmor_setup *setup, const char *line, struct columns *columns);
bool columns_have(const struct columns *columns, enum quantity quantity, enum direction direction);
size_t columns_count(const struct columns *columns, enum quantity quantity);

#endif
