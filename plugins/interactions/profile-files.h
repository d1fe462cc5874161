/* Columns of numbers from a file of profiles: a table, an Osborne p-file, or GACODE's
 * input.profiles or blocks. */
#ifndef INTERACTIONS_PROFILE_FILES_H
#define INTERACTIONS_PROFILE_FILES_H

#include <larmor/plugin.h>

enum profile_format {
    FORMAT_TABLE,
    FORMAT_P_FILE,
    FORMAT_GROUPS, /* input.profiles: groups of five columns, each under a line of labels */
    FORMAT_BLOCKS  /* input.gacode: a block of index and value under each "# name | unit" */
};

struct profile_file {
    const larmor_setup *setup;
    const larmor_text *text;
    enum profile_format format;
    const larmor_header *header; /* of a table */
};

/* One column of the file. Its memory is borrowed from the setup. */
struct series {
    size_t count;             /* 0 if the file lacks it */
    double *values;           /* NaN where a row has none */
    double *own_label;        /* in a p-file, its psinorm; else NULL */
    const char *const *lines; /* the line of the text on which each value stands */
    larmor_column heading;
};

/* Opens the parameter `file`. `label` names the coordinate, which helps to find a
 * table's header. */
bool profile_file_open(struct profile_file *file, const larmor_setup *setup, const char *label);
/* `name` must be in lower case, with no underscores. The file's name for it may have capitals and
 * underscores. */
bool profile_file_read(const struct profile_file *file, const char *name, struct series *series);
/* The size in SI of the series' unit, as `unit_size` in <larmor/columns.h> gives it. */
double profile_file_unit(const struct profile_file *file, const struct series *series,
                         const char *si);

#endif
