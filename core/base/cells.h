/* Splitting a line of a text table into cells. */
#ifndef BASE_CELLS_H
#define BASE_CELLS_H

#include "base/bounds.h"
#include "base/error.h"

/* A cell's text, without the spaces and quotes round it. */
struct cell {
    const char *text;
    size_t length;
};

struct cells {
    size_t count;  /* LIMIT_COLUMNS + 1 if there are more, which are not kept */
    size_t filled; /* the count without trailing empty cells */
    struct cell cell[LIMIT_COLUMNS];
};

/* The delimiters, in the order in which to try them. A space stands for any run of spaces and
 * tabs. */
#define CELL_DELIMITERS ";\t,| "

/* Splits the line that starts at `line`, up to its end or a comment that starts with " #". */
void cells_split(const char *line, char delimiter, struct cells *cells);
/* As cells_split, for a row that should have `width` cells. If tabs do not give that many, spaces
 * are tried as delimiters too. */
void cells_split_row(const char *line, char delimiter, size_t width, struct cells *cells);
/* Finds a line's delimiter, and splits the line there. It is the first that gives `width` cells, or
 * failing that the one that gives the most. A width of 0 stands for any. */
char cells_delimiter(const char *line, size_t width, struct cells *cells);
/* Whether a cell holds this name, in any letter case. Space round the name does not count, and two
 * double quotes in the cell may stand for one. */
bool cell_is(struct cell cell, const char *name);
/* Whether two cells hold the same text, in any letter case. */
bool cells_match(struct cell a, struct cell b);
/* The quote that closes the one at `at`, or NULL. Inside, two quotes stand for one. */
const char *cells_closing_quote(const char *at);

/* Whether a row has `width` cells, apart from empty ones after those. */
static inline bool cells_fit(const struct cells *cells, size_t width)
{
    return cells->filled <= width && cells->count >= width && cells->count <= LIMIT_COLUMNS;
}

/* The counts of a line's numbers and words, whatever its delimiter. */
struct wording {
    size_t numbers, words;
    size_t spoilt; /* cells that start as a number but are none, such as 1mm */
    bool number_first;
};

struct wording line_wording(const char *line);
/* Whether a line, split into `cells`, is meant as a row of `width` cells rather than as prose. The
 * row may be faulty. */
bool line_is_row(const char *line, const struct cells *cells, size_t width);

/* The start of the next line, or the text's final NUL. */
const char *line_next(const char *line);
/* The text after a comment's opening #, %, ! or //. NULL if the line is not a comment. */
const char *line_comment(const char *line);
/* Whether a line is a comment, a rule such as ----, or nothing but delimiters. */
bool line_is_blank(const char *line);

#endif
