/* An extension of every setup: the units of a table's columns, with the rules of the core's own
 * tables for headers in capitals and for units that only a title names. */
#ifndef LARMOR_COLUMNS_H
#define LARMOR_COLUMNS_H

#include <larmor/plugin.h>

#define LARMOR_COLUMNS "larmor.columns"

/* `header` is from `read_header`, and `si` is a dimension, as for `scan_unit`. */
typedef struct larmor_columns {
    /* As `scan_unit` for a column's unit, which may also have a factor and any usual form of a
     * power, as "10^19/m3" has. A column with no unit has the size 1.
     *
     * It refuses the file and gives NaN if the unit is in doubt; then return false from `create`.
     * That is so for MV in a header of capitals, and for a column with no unit if the text round
     * the rows may name one. For a format that has no such header, give NULL and a column of your
     * own. */
    double (*unit_size)(const larmor_setup *setup, const larmor_text *text,
                        const larmor_header *header, const larmor_column *column, const char *si);
    /* For a column whose unit the user gives: a word of the text round the rows that says that such
     * values are in a unit of another size, as in "# z in mm". NULL if there is none. A measurement
     * such as "50 mm" does not count. */
    const char *(*find_other_unit)(const larmor_text *text, const larmor_header *header,
                                   const char *si, double size);
} larmor_columns;

static inline __attribute__((unused)) const larmor_columns *
larmor_columns_of(const larmor_setup *setup)
{
    return (const larmor_columns *)larmor_extension_find(setup->extensions, LARMOR_COLUMNS);
}

#endif
