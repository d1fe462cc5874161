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

/* Opens what the parameter "file" names, and returns what `read` does. A file that lacks the
 * variable `sign` is refused as not being `kind`. */
bool dataset_read(const larmor_setup *setup, const char *kind, const char *telltale,
                  bool (*read)(const struct dataset *dataset, void *data), void *data);

bool dataset_has(const struct dataset *dataset, const char *name);
/* Finite numbers, which are borrowed. The variable must have this shape, but for indices of the
 * length 1. On NULL, return false. */
double *dataset_array(const struct dataset *dataset, const char *name, size_t rank,
                      const size_t *shape);
/* The same, into the caller's memory. */
bool dataset_fill(const struct dataset *dataset, const char *name, size_t rank, const size_t *shape,
                  double *values);
bool dataset_count(const struct dataset *dataset, const char *name, size_t least, size_t most,
                   size_t *count);
/* The first number of a variable that may be absent. */
double dataset_number_or(const struct dataset *dataset, const char *name, double otherwise);
/* One row of a variable of characters, cut to `size` and without its padding; "" for none. */
void dataset_text(const struct dataset *dataset, const char *name, size_t index, char *text,
                  size_t size);

#endif
