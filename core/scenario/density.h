/* A density of births, as a table against one of the field's named scalars. */
#ifndef SCENARIO_DENSITY_H
#define SCENARIO_DENSITY_H

#include "document/reader.h"

struct density {
    const char *scalar;
    struct place place; /* of that name */
    const char *path;   /* of its file, or NULL */
    const char *unit;   /* that the file gives the scalar, known or not; NULL with no file */
    const double *rows; /* pairs of the scalar (rising) and the density (scaled to a peak of 1) */
    size_t count;
};

const struct density *density_read(const struct reader *reader, const struct node *node);
/* Linear between the rows, and zero beyond them or for NaN. */
double density_at(const struct density *density, double scalar);

#endif
