/* Rows as numbers, in the columns of the CSV files, for the program that calls the library. */
#ifndef RESULTS_ROW_ARRAYS_H
#define RESULTS_ROW_ARRAYS_H

#include "engine/engine.h"
#include "quantity/evaluation.h"

enum {
    FINAL_COLUMNS = 11, /* that a final file always has */
    MOST_ROW_COLUMNS = FINAL_COLUMNS + LIMIT_OUTPUT_COLUMNS
};

struct receiver {
    larmor_receiver *receive; /* or NULL */
    void *data;
    bool with_trajectory; /* even if the scenario names no file for it */
};

/* Gathers rows, and hands them over in blocks. */
struct row_arrays {
    const struct catalog *catalog;
    struct evaluation *evaluation; /* NULL if there are no further columns */
    struct receiver receiver;
    const char *names[MOST_ROW_COLUMNS];
    larmor_rows block;
    struct row *rows; /* waiting to be converted into the block */
    size_t waiting;
    double *values;
};

/* Gives the names of an output's columns, and returns their number. */
size_t output_column_names(const struct columns *columns, larmor_output output, const char **names);

/* Hands over an empty block at once, from which the receiver learns the columns. */
bool row_arrays_open(struct row_arrays *arrays, const struct engine *engine, larmor_output output,
                     struct receiver receiver, struct arena *arena, struct error *error);
/* Call it after row_arrays_open, and again for each further engine of a sweep. Safe on zeroed
 * arrays. */
bool row_arrays_bind(struct row_arrays *arrays, const struct engine *engine, struct arena *arena,
                     struct error *error);
/* A row_sink. */
bool row_arrays_take(void *data, const struct row *rows, size_t count, struct error *error);
/* Safe on zeroed arrays. */
bool row_arrays_flush(struct row_arrays *arrays, struct error *error);

/* Converts rows to numbers, with `stride` doubles from one row to the next. `evaluation` may be
 * NULL if the catalog has no further columns. */
void row_arrays_fill(const struct catalog *catalog, struct evaluation *evaluation,
                     const struct row *rows, size_t count, bool with_status, size_t stride,
                     double *values);
/* The present rows of `count` particles from `first` on, in the columns of a final file. */
bool row_arrays_of_particles(const struct engine *engine, size_t first, size_t count,
                             double *values, struct error *error);

#endif
