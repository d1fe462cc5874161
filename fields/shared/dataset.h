/* The variables of a netCDF file, by libnetcdf. */
#ifndef SHARED_DATASET_H
#define SHARED_DATASET_H

#include <larmor/plugin.h>

enum {
    DATASET_MOST_RANK = 4
};

struct dataset {
    const larmor_setup *setup;
    larmor_text file; /* it has only the path, and the length */
    int id;
};

#define DATASET_REFUSE(dataset, ...)                                                               \
    ((dataset)->setup->refuse_in((dataset)->setup, &(dataset)->file, NULL, __VA_ARGS__), false)

/* Opens the file that the parameter "file" names, calls `read` on it, and returns that result. A
 * file that lacks the variable `telltale` is refused as not being `kind`, such as "a wout file". */
bool dataset_read(const larmor_setup *setup, const char *kind, const char *telltale,
                  bool (*read)(const struct dataset *dataset, void *data), void *data);

bool dataset_has(const struct dataset *dataset, const char *name);
/* Reads a variable into borrowed memory. Its values must be finite, and it must have this shape,
 * apart from dimensions of length 1. NULL after a refusal. */
double *dataset_array(const struct dataset *dataset, const char *name, size_t rank,
                      const size_t *shape);
/* The same, into the caller's memory. */
bool dataset_fill(const struct dataset *dataset, const char *name, size_t rank, const size_t *shape,
                  double *values);
/* Reads a whole number, which must lie from `least` to `most`. */
bool dataset_count(const struct dataset *dataset, const char *name, size_t least, size_t most,
                   size_t *count);
/* The first number of a variable that may be absent. */
double dataset_number_or(const struct dataset *dataset, const char *name, double otherwise);
/* One string of a variable of characters, cut to `size` and without its padding; "" if it is
 * absent. */
void dataset_text(const struct dataset *dataset, const char *name, size_t index, char *text,
                  size_t size);

#endif
