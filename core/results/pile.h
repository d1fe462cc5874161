/* A *pile*: a table of numbers that grows by rows. A checkpoint stores each pile as one chunk. */
#ifndef RESULTS_PILE_H
#define RESULTS_PILE_H

#include "base/arena.h"

#include <string.h>

/* A pile with only its width set is empty. Its owner frees `values`. */
struct pile {
    size_t width;
    double *values;
    size_t count, capacity;
};

static inline double *pile_row(const struct pile *pile, size_t row)
{
    return pile->values + row * pile->width;
}

/* Adds rows of zeros, and gives the first. NULL if memory has run out. */
static inline double *pile_grow(struct pile *pile, size_t rows, struct error *error)
{
    if (!array_reserve(&pile->values, &pile->capacity, pile->count + rows + !rows,
                       pile->width * sizeof(double), error))
        return NULL;
    pile->count += rows;
    return memset(pile_row(pile, pile->count - rows), 0, rows * pile->width * sizeof(double));
}

/* Converts a stored count or id. A value that is out of range, as from a damaged checkpoint, gives
 * 0. */
static inline uint64_t pile_whole(double value)
{
    return value >= 0 && value < 0x1p63 ? (uint64_t)value : 0;
}

/* A column of a pile. */
struct heading {
    const char *name;
    bool whole;               /* its numbers are counts or ids */
    const char *const *texts; /* NULL, or the texts that its numbers index */
    size_t text_count;
};

/* The text for a value of such a column; "" for NaN or a value out of range. */
static inline const char *heading_text(const struct heading *heading, double value)
{
    return value >= 0 && value < (double)heading->text_count ? heading->texts[(size_t)value] : "";
}

#endif
