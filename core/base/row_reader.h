/* Reading the rows of a table a line at a time, up to the text after them. */
#ifndef BASE_ROW_READER_H
#define BASE_ROW_READER_H

#include "base/cells.h"

enum {
    QUOTED_BYTES = 40
};

/* The first cell that has a certain decimal mark, for messages. */
struct decimal_mark {
    struct place place;
    char text[QUOTED_BYTES + 1];
};

/* Set the first four members, and zero the rest. */
struct row_reader {
    const char *path;
    size_t width;
    uint32_t line_number; /* of the line that was taken last */
    struct error *error;

    const char *line;
    struct cells cells;
    char delimiter;
    size_t rows;
    bool labelled;                             /* the first row starts with a word */
    uint32_t end_line;                         /* where the text after the rows starts, or 0 */
    struct decimal_mark point, comma, unclear; /* `unclear` is for a cell such as 1,000 */
};

enum line_kind {
    LINE_ROW, /* which is now in `cells` */
    LINE_OTHER,
    LINE_FAULTY
};

enum line_kind row_reader_take(struct row_reader *reader, const char *line);

/* What a cell may hold other than a finite number, which is then read as NaN. */
enum leniency {
    ALLOW_NOTHING,
    ALLOW_MISSING,  /* an empty cell, or nan */
    ALLOW_INFINITE, /* the same, or an infinity */
    ALLOW_ANYTHING
};

bool row_reader_number(struct row_reader *reader, size_t column, enum leniency leniency,
                       double *value);
/* Refuses a table whose decimal mark is in doubt. */
bool row_reader_finish(const struct row_reader *reader);

#endif
