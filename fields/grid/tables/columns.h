/* What the names in a map's header mean. */
#ifndef GRID_COLUMNS_H
#define GRID_COLUMNS_H

#include "../quantity.h"
#include "../units.h"

enum {
    MOST_COLUMNS = 256
};

enum direction {
    ALONG_X,
    ALONG_Y,
    ALONG_Z,
    ALONG_R,
    ALONG_PHI,
    DIRECTIONS
};

struct column {
    enum quantity quantity;
    enum direction direction;
    struct word unit;
    const char *name;
    bool imaginary;
    bool doubtful;   /* ignored, but named like a component of B */
    bool field_like; /* ignored, but named like a component of any field, or with the unit of one */
    bool was_H;      /* the file calls it H, and "columns" has renamed it */
};

struct columns {
    struct column column[MOST_COLUMNS];
    size_t count;
};

/* Both append to `columns`. The first reads a table's header, from the cursor on. The second reads
 * one line of names, such as "x [mm], y [mm], z [mm], mf.Bx (T)". */
const larmor_header *columns_find(struct cursor from, struct columns *columns);
bool columns_read(const larmor_setup *setup, const char *line, struct columns *columns);
bool columns_have(const struct columns *columns, enum quantity quantity, enum direction direction);
size_t columns_count(const struct columns *columns, enum quantity quantity);

#endif
