/* Splits rows into parts by the values of some columns, so that each part has a curve of its own.
 * The columns are those of --by, and those of a sweep. */
#ifndef PLOT_SPLIT_H
#define PLOT_SPLIT_H

#include "plot/kinds.h"

enum {
    MOST_PARTS = 1000,
    MOST_SPLITTING = 16 /* columns */
};

struct split {
    struct figure *figure;
    const struct catalog *catalog;
    const char *name[MOST_SPLITTING];
    size_t columns;
    size_t required; /* every file must have the first so many columns, and may lack the others */
    struct result_value value[MOST_SPLITTING];
    bool present[MOST_SPLITTING];
    struct part *part; /* in the order of their values */
    size_t parts;
    uint32_t *rank; /* turns a part's number in the order of finding into its index in `part` */
};

/* Whether a column holds the value of a sweep, so that its rows are of different runs. */
bool column_is_swept(struct plot_inputs inputs, const char *name);

/* Starts a split with no columns, which has one part. */
bool split_create(struct split *split, struct figure *figure, const struct catalog *catalog);
/* Adds a column, unless the split has it already. */
bool split_add_column(struct split *split, const char *name);
/* Starts a split by the columns of --by and of any sweep, except a sweep that is on one of the
 * picture's `axes`. */
bool split_open(struct split *split, struct figure *figure, struct plot_inputs inputs,
                const char *const *axes, size_t count);

/* Call this before a file's rows. */
bool split_bind(struct split *split, struct result_file *file);
/* These two find the part of a row, or of these values of the columns. Parts are numbered in the
 * order in which they are first found. */
bool split_find_row(struct split *split, struct result_file *file, uint32_t *found);
bool split_find_numbers(struct split *split, const double *numbers, uint32_t *found);
/* Call this after the last row, to fill in `rank`. The functions below take ranks. */
void split_finish(struct split *split);

/* The value of one column in a part. */
const char *split_describe(const struct split *split, size_t part, size_t column);
/* Such as "mass = 40 u". NULL if there is only one part. */
const char *split_label(const struct split *split, size_t part);
/* Gives a series its part's colour and label, or where parts are many, a shade on a colour bar.
 * With only one part, the series stays as it is. */
bool split_style(const struct split *split, size_t part, struct panel *panel,
                 struct series *series);
/* The same for a curve, whose label then also names its file if there are several. Beside a colour
 * bar, the key lists each file only once. */
bool split_style_curve(const struct split *split, size_t part, struct plot_inputs inputs,
                       size_t run, struct panel *panel, struct series *series);
/* Refuses a picture that needs a panel for each part of each file, if those are too many. */
bool split_fits_panels(const struct split *split, size_t files);

#endif
