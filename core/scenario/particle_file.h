/* A group's starts, read from a file of particles or from a table in memory. */
#ifndef SCENARIO_PARTICLE_FILE_H
#define SCENARIO_PARTICLE_FILE_H

#include "scenario/distribution.h"
#include "scenario/survivors.h"

struct particle_file {
    const char *name; /* as the scenario has it; NULL for a group without a file */
    const char *path;
    const double *rows;    /* six numbers each: x, y, z, and then v, u or a marker's three */
    size_t count, in_file; /* the number of rows that are picked, and of all rows */
    struct survivors survivors;
    bool holds_u; /* the rows have u = gamma v in place of v */
    /* In place of v, the rows have the kinetic energy, pitch angle, and gyrophase or NaN. */
    bool markers;
    /* Another program wrote the column `energy`, which may or may not include qU. */
    bool unsure_energy;
    bool bare_degrees;                /* phi has no unit, and is past a whole turn in radians */
    const struct species *species;    /* of each row, if the file gives the species; else NULL */
    const struct memory_table *table; /* the file translated from another format, or NULL */
    const double *times;              /* of each row, for `start_time: file`; else NULL */
    const char *weight_column;        /* its name, or NULL */
    /* The rest is evidence for the run's warnings. */
    bool ours;        /* Larmor wrote it */
    bool of_sweep;    /* it holds several runs of a sweep */
    const char *note; /* or NULL */
    bool is_beam;     /* it is in the format of a program that tracks beams */
    bool weights_differ;
    bool like_astra; /* pz seems to be relative to the first row, as in ASTRA's files */
    struct table_remarks remarks;
    double earliest, latest; /* in the column t; NaN without one */
    size_t other_momentum;   /* the first row, from 1, whose momentum and velocity disagree; or 0 */
    size_t other_gamma;      /* the same for the column gamma */
    size_t other_species;    /* the same for a mass or a charge that is not the group's */
    /* Including qU, for Larmor's own file or for guiding centres; else NULL. */
    const double *energies;
};

/* The values of the group's keys; each may be NULL except `file`. */
struct file_keys {
    const struct node *file, *only, *iteration;
    bool own_species; /* the rows must give the species */
};

bool particle_file_read(const struct reader *reader, struct file_keys keys,
                        const struct particle_source *group, struct particle_file *file);

#endif
