/* Splitting a line of a text table into cells. */
#ifndef BASE_CELLS_H
#define BASE_CELLS_H

#include "base/bounds.h"
#include "base/error.h"

/* Without surrounding space and quotes. */
struct cell {
    const char *text;
    size_t length;
};

struct cells {
    size_t count;  /* LIMIT_COLUMNS + 1 if there are more, which are not kept */
    size_t filled; /* the count without trailing empty cells */
    struct cell cell[LIMIT_COLUMNS];
};

/* In the order to try them. A space stands for any run of spaces and tabs. */
#define CELL_DELIMITERS ";\t,| "

/* Splits the line that starts at `line`, up to its end or a comment that starts with " #". */
void cells_split(const char *line, char delimiter, struct cells *cells);
/* The index of the first cell that spells `name`, from `from` on; cells->filled if none does. */
size_t cells_find(const struct cells *cells, const char *name, size_t from);

/* The start of the next line, or the text's final NUL. */
const char *line_next(const char *line);
/* Whether a line is a comment, or holds nothing but delimiters. */
bool line_is_blank(const char *line);

#endif
