/* Picks the rows of a final file by how their particles ended. */
#ifndef SCENARIO_SURVIVORS_H
#define SCENARIO_SURVIVORS_H

#include "base/table.h"
#include "document/reader.h"

struct survivors {
    const size_t *rows; /* those that are picked, in order; NULL for all */
    size_t count;
    size_t other_ending; /* without `only`: the first row, from 1, that ended unlike row 1; or 0 */
};

/* `only` is NULL, or a status or the name of a stop, or a list of those. `rows` counts the table's
 * rows. */
bool survivors_find(const struct reader *reader, const struct node *only,
                    const struct table_file *table, size_t rows, struct survivors *survivors);

/* The number in the file, counted from 1, of picked row i. */
static inline size_t survivors_row_number(const struct survivors *survivors, size_t i)
{
    return 1 + (survivors->rows ? survivors->rows[i] : i);
}

/* Moves the picked rows of an array, which may be NULL, to its front. */
void survivors_gather(const struct survivors *survivors, double *values, size_t width);
/* Reads a column of any dimension, and gives the picked rows' values, which belong to the table.
 * NULL on failure. */
const double *survivors_column(const struct survivors *survivors, struct table_file *table,
                               const char *name, struct error *error);

#endif
