/* One species in one iteration: its openPMD records, filled a buffer at a time. */
#ifndef HDF5_SPECIES_H
#define HDF5_SPECIES_H

#include "events/rows.h"
#include "hdf5/objects.h"
#include "quantity/evaluation.h"
#include "stepping/timeline.h"

enum series {
    SERIES_POSITION,
    SERIES_MOMENTUM = SERIES_POSITION + 3,
    SERIES_ENERGY = SERIES_MOMENTUM + 3,
    SERIES_MODIFIED,
    SERIES_MASS, /* the mass and the charge are datasets only if they vary */
    SERIES_CHARGE,
    SERIES_COLUMNS, /* the first of the optional columns */
    SERIES = SERIES_COLUMNS + LIMIT_OUTPUT_COLUMNS
};

struct species_writer {
    const char *name;
    struct species species;
    bool varies; /* the species is one group, whose mass or charge is scanned */
    uint64_t count, written;
    struct row *rows; /* waiting */
    size_t waiting, capacity;
    hid_t group, ids, series[SERIES];
    double low[3], high[3];
};

/* What all species share. */
struct species_tools {
    const struct scenario *scenario;
    const struct columns *columns;
    struct evaluation *evaluation;
    /* the optional columns. This array and the next two fit the largest buffer of rows */
    double *derived;
    double *values;
    uint64_t *ids;
};

/* Creates the species' records, for writer->count rows. */
bool species_begin(struct species_writer *writer, hid_t particles,
                   const struct species_tools *tools);
bool species_flush(struct species_writer *writer, const struct species_tools *tools);
bool species_end(struct species_writer *writer, const struct species_tools *tools);

#endif
