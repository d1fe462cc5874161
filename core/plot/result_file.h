/* A file of results, read a row at a time so that its size does not matter. */
#ifndef PLOT_RESULT_FILE_H
#define PLOT_RESULT_FILE_H

#include "base/header.h"
#include "base/row_reader.h"
#include "base/units.h"
#include "surface/canvas.h"

enum result_type {
    RESULT_ROWS, /* a trajectory or a section */
    RESULT_FINAL,
    RESULT_HISTOGRAM,
    RESULT_STATISTICS,
    RESULT_COMPARISON,
    RESULT_LOADS
};

#define SAME_VALUE 1e-9 /* the relative round-off within which two values of a scan are the same */

/* A column, or r or phi from x and y in a file that lacks it. */
struct result_value {
    size_t column[2];
    double (*combine)(double y, double x); /* NULL for a plain column */
};

/* A condition of --where. A row meets it if the column has this text, or a number in this range. */
struct condition {
    const char *name;
    const char *text; /* or NULL */
    struct range range;
};

struct result_file {
    const char *path;
    enum result_type type;
    struct arena *arena;
    struct error *error;
    bool failed;
    const char *names[LIMIT_COLUMNS];
    size_t width;
    struct row_reader rows;

    struct text text; /* the whole file, or its first lines if there is a stream for the rest */
    const char *next; /* in the text */
    FILE *stream;
    char *line;
    size_t line_capacity;
    const larmor_column *columns;
    struct unit units[LIMIT_COLUMNS];
    bool plain[LIMIT_COLUMNS]; /* the whole label is the name, though its end looks like a unit */
    size_t weight_column;      /* `width` if every row weighs 1 */
    const struct condition *condition;
    struct result_value *tested; /* the value that each condition tests */
    size_t conditions;
};

/* Close the file in any case. */
bool result_file_open(struct result_file *file, const char *path, struct arena *arena,
                      struct error *error);
void result_file_close(struct result_file *file);

/* The present line. */
struct place result_file_place(const struct result_file *file);
/* The index of a column, or `width` if there is none. */
size_t result_file_column(const struct result_file *file, const char *name);
bool result_file_has(const struct result_file *file, const char *name);
/* The column NAME_error, which holds the standard errors of NAME; `width` if there is none. */
size_t result_file_error_column(const struct result_file *file, const char *name);
/* Finds columns by name, and refuses a file that lacks one. `wanted` describes the right file, for
 * the message. */
bool result_file_columns(struct result_file *file, const char *const *names, size_t count,
                         size_t *columns, const char *wanted);

bool result_file_find_value(struct result_file *file, const char *name, struct result_value *value);
double result_file_value(struct result_file *file, const struct result_value *value);

/* Makes result_file_next skip the rows that fail any of these conditions. */
bool result_file_restrict(struct result_file *file, const struct condition *conditions,
                          size_t count);
/* Moves to the next row. False at the end of the file, and once `failed` is set. */
bool result_file_next(struct result_file *file);
/* The same in two steps: move to the next row whatever it holds, and test it against the
 * conditions. */
bool result_file_next_of_all(struct result_file *file);
bool result_file_meets_conditions(struct result_file *file);
/* The weight of the row's particle. A weight that is negative or not finite sets `failed`. */
double result_file_weight(struct result_file *file);
/* As result_file_number, but text gives NaN and is no failure. */
double result_file_number_if_any(struct result_file *file, size_t column);
/* In SI if the column has a unit. NaN for an empty cell. Text sets `failed`. */
double result_file_number(struct result_file *file, size_t column);
bool result_file_is(const struct result_file *file, size_t column, const char *text);
/* A copy in a buffer, which it returns. A text that is too long is cut. */
const char *result_file_copy_text(const struct result_file *file, size_t column, char *buffer,
                                  size_t size);
/* A copy in the arena, or NULL after setting `failed`. */
const char *result_file_text(struct result_file *file, size_t column);

#endif
