/* Splitting a table's header line into the names and units of its columns. */
#ifndef BASE_LABELS_H
#define BASE_LABELS_H

#include "base/cells.h"

struct label {
    struct cell whole, name, unit;
};

struct labels {
    size_t count; /* without empty ones at the end; LIMIT_COLUMNS + 1 if there are more */
    struct label label[LIMIT_COLUMNS];
};

/* The delimiters, in the order in which to try them. "2" stands for two or more spaces, so that a
 * name may have a single space in it. */
#define LABEL_DELIMITERS CELL_DELIMITERS "2"

/* A unit stands in brackets, or ends a name as in x_mm, Bz/T and "x in mm". */
void labels_split(const char *line, char delimiter, struct labels *labels);
/* For a line of units alone, with or without brackets. */
void labels_split_units(const char *line, char delimiter, struct labels *labels);
bool label_has_known_unit(const struct label *label);

#endif
