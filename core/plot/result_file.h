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

#define SAME_VALUE 1e-9 /* the share by which round-off may part two values of a scan */

/* A column, or r or phi from x and y in a file that lacks it. */
struct source_value {
    size_t column[2];
    double (*combine)(double y, double x); /* NULL for a plain column */
};

/* That a row has a text in a column, or a number in a range. */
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
    bool plain[LIMIT_COLUMNS]; /* the end of its label is part of its name, and no unit */
    size_t weight_column;      /* `width` if every row weighs 1 */
    const struct condition *condition;
    struct source_value *tested; /* by each condition */
    size_t conditions;
};

/* Close the source in any case. */
bool source_open(struct result_file *source, const char *path, struct arena *arena,
                 struct error *error);
void source_close(struct result_file *source);

/* The present line. */
struct place source_place(const struct result_file *source);
/* `width` if there is none. */
size_t source_column(const struct result_file *source, const char *name);
bool source_has(const struct result_file *source, const char *name);
/* The column NAME_error, which holds the standard errors of NAME; `width` if there is none. */
size_t source_error_column(const struct result_file *source, const char *name);
/* Finds columns by name, and refuses a file that lacks one. `wanted` says what it should be. */
bool source_columns(struct result_file *source, const char *const *names, size_t count,
                    size_t *columns, const char *wanted);

bool source_find_value(struct result_file *source, const char *name, struct source_value *value);
double source_value(struct result_file *source, const struct source_value *value);

/* From now on source_next passes over the rows that fail one of these. */
bool source_restrict(struct result_file *source, const struct condition *conditions, size_t count);
/* False at the end, and once `failed` is set. */
bool source_next(struct result_file *source);
/* The same in two parts: the next row of all, and whether it meets the conditions. */
bool source_next_of_all(struct result_file *source);
bool source_meets_conditions(struct result_file *source);
/* Of the row's particle. One that is negative or not finite sets `failed`. */
double source_weight(struct result_file *source);
/* NaN for text too. */
double source_number_if_any(struct result_file *source, size_t column);
/* In SI if the column has a unit. NaN for an empty cell. Text sets `failed`. */
double source_number(struct result_file *source, size_t column);
bool source_is(const struct result_file *source, size_t column, const char *text);
/* A copy in a buffer, which it returns. A text that is too long is cut. */
const char *source_copy_text(const struct result_file *source, size_t column, char *buffer,
                             size_t size);
/* A copy in the arena, or NULL after setting `failed`. */
const char *source_text(struct result_file *source, size_t column);

#endif
