/* Rows as numbers, in the columns of the CSV files, for the program that calls the library. */
#ifndef OUTPUT_NUMBERS_H
#define OUTPUT_NUMBERS_H

#include "engine/engine.h"

enum {
    MOST_NUMBERS = 11 + LIMIT_OUTPUT_COLUMNS
};

struct receiver {
    larmor_receiver *receive; /* or NULL */
    void *data;
    bool with_trajectory; /* even if the scenario names no file for it */
};

/* Gathers rows, and hands them over in blocks. */
struct numbers {
    const struct scenario *scenario;
    struct field_sum *sum;
    struct receiver receiver;
    const char *names[MOST_NUMBERS];
    larmor_rows block;
    struct row *rows;
    double *values;
};

/* Returns how many there are. */
size_t numbers_name(const struct outputs *outputs, larmor_output output, const char **names);

/* It hands over a block of no rows at once. */
bool numbers_open(struct numbers *numbers, const struct engine *engine, larmor_output output,
                  struct receiver receiver, struct arena *arena, struct error *error);
/* A row_sink. */
bool numbers_take(void *data, const struct row *rows, size_t count, struct error *error);
/* Safe on zeroed numbers. */
bool numbers_flush(struct numbers *numbers, struct error *error);

/* The present rows of `count` particles from `first` on, in the columns of a final file. */
bool numbers_of_particles(const struct engine *engine, size_t first, size_t count, double *values,
                          struct error *error);

#endif
