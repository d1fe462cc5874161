/* A file of results, read a row at a time so that its size does not matter. */
#ifndef PLOT_RESULT_FILE_H
#define PLOT_RESULT_FILE_H

#include "base/header.h"
#include "base/row_reader.h"
#include "base/units.h"

struct result_file {
    const char *path;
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
};

/* Close the source in any case. */
bool source_open(struct result_file *source, const char *path, struct arena *arena,
                 struct error *error);
void source_close(struct result_file *source);

/* The present line. */
struct place source_place(const struct result_file *source);
bool source_has(const struct result_file *source, const char *name);
/* Finds columns by name, and refuses a file that lacks one. `wanted` says what it should be. */
bool source_columns(struct result_file *source, const char *const *names, size_t count,
                    size_t *columns, const char *wanted);

/* A column, or r or phi from x and y in a file that lacks it. */
struct source_value {
    size_t column[2];
    double (*combine)(double y, double x); /* NULL for a plain column */
};

bool source_find_value(struct result_file *source, const char *name, struct source_value *value);
double source_value(struct result_file *source, const struct source_value *value);

/* False at the end, and once `failed` is set. */
bool source_next(struct result_file *source);
/* In SI if the column has a unit. NaN for an empty cell. Text sets `failed`. */
double source_number(struct result_file *source, size_t column);
bool source_is(const struct result_file *source, size_t column, const char *text);
/* A copy in the arena, or NULL after setting `failed`. */
const char *source_text(struct result_file *source, size_t column);

#endif
