/* Tables and files that a program gives from memory, and that a scenario names as if they were
 * files. */
#ifndef BASE_MEMORY_TABLE_H
#define BASE_MEMORY_TABLE_H

#include "base/arena.h"

struct memory_table {
    const struct memory_table *next;
    /* For a table: its name as the path, and as the data its header and one row of zeros, so that a
     * reader finds the columns as it does in a file. */
    larmor_text text;
    size_t rows, columns; /* 0 for a file, whose bytes are the text */
    const double *values; /* row by row */
};

/* Copies everything to the arena, and puts the table in front of the others. */
bool memory_table_add(const struct memory_table **tables, const char *name, const char *header,
                      size_t rows, size_t columns, const double *values, struct arena *arena,
                      struct error *error);
bool memory_table_add_file(const struct memory_table **tables, const char *name, const void *bytes,
                           size_t length, struct arena *arena, struct error *error);
/* NULL if there is none of that name. */
const struct memory_table *memory_table_find(const struct memory_table *tables, const char *name);

/* The same entry if it is a table of numbers. NULL if it is a file's bytes, or is NULL. */
static inline const struct memory_table *memory_table_numbers(const struct memory_table *table)
{
    return table && table->columns ? table : NULL;
}

#endif
