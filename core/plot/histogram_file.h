/* The file of a histogram. Its keys are the columns before `value`: a sweep's, then the axes. */
#ifndef PLOT_HISTOGRAM_FILE_H
#define PLOT_HISTOGRAM_FILE_H

#include "plot/axis_bins.h"
#include "plot/kinds.h"

enum {
    MOST_KEYS = 16
};

struct histogram_file {
    struct result_file *file;
    size_t keys;
    struct distinct values[MOST_KEYS];
    double *cell; /* each row's keys, value and error */
    size_t rows, capacity;
    /* These two come from the scenario. They are NULL if it is not given, or lacks this
     * histogram. */
    const larmor_histogram *described;
    const char *meaning; /* what the values sum, in words */
};

/* The file must have the same columns as `first`. Zero the table before, and free it in any
 * case. */
bool histogram_file_read(struct histogram_file *table, struct result_file *file,
                         const struct result_file *first);
void histogram_file_free(struct histogram_file *table);
/* Looks among the scenario's histograms for one with the file's name and keys. */
bool histogram_file_describe(struct histogram_file *table, const struct catalog *catalog);
/* The bins of a key, and whether they are even in the logarithm. */
bool histogram_file_bins(const struct histogram_file *table, size_t key, struct axis_bins *bins,
                         struct figure *figure);
bool histogram_file_is_logarithmic(const struct histogram_file *table, size_t key);
/* Finds a key by its name. */
bool histogram_file_key(const struct histogram_file *table, const char *name, size_t *key);

static inline const double *histogram_file_row(const struct histogram_file *table, size_t row)
{
    return table->cell + row * (table->keys + 2);
}

#endif
