/* Numbers from a text table: CSV, or cells between semicolons, tabs, bars or spaces. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/arena.h"
#include "base/text.h"

/* Where the wanted numbers are. */
struct table_layout {
    const char *start;     /* the line after the header */
    size_t width;          /* cells in a row */
    const size_t *columns; /* the cells to keep */
    size_t count;
    bool for_plugin; /* allow NaN, and keep where each row starts */
};

/* Reads to the end of the text. The values belong to the arena. */
bool table_read_rows(const larmor_text *text, const struct table_layout *layout,
                     struct arena *arena, larmor_table *table, struct error *error);

/* Reads the columns with these names from a file. Its header is the first line that has them all,
 * so titles may stand above it. Other columns are passed over. */
bool table_read_named(const char *path, struct place from, const char *const *names, size_t count,
                      struct arena *arena, larmor_table *table, struct error *error);

#endif
