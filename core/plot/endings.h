/* The rows of final files, each with its outcome: its stop if the file names that, else
 * its status. */
#ifndef PLOT_ENDINGS_H
#define PLOT_ENDINGS_H

#include "plot/kinds.h"

enum {
    MOST_OUTCOMES = 24 /* the last of which takes all further stops */
};

struct outcome {
    const char *name, *label;
    bool is_stop, shown;
    int colour; /* the same in every picture */
    size_t count;
};

struct ending {
    struct point point;
    uint32_t outcome, group, run;
};

struct endings {
    struct outcome outcome[MOST_OUTCOMES];
    size_t outcomes;
    struct ending *ending; /* in the order of the files and their rows */
    size_t count, capacity;
};

/* Reads up to three columns, whose names end with NULL if they are fewer. It passes over a row in
 * which one is not finite, or the first is not in the selected range. Free the endings in
 * any case. */
bool endings_read(struct endings *endings, struct figure *figure, struct sources sources,
                  const char *const *names);
void endings_free(struct endings *endings);
/* By group, then by run, then by the first value. */
void endings_sort(struct endings *endings);
/* Adds them as dots, to a panel whose axes are these of their values. */
bool endings_scatter(const struct endings *endings, struct figure *figure, struct panel *panel,
                     struct sources sources, const int *axes);

int endings_colour_of_stop(size_t index);
const char *endings_label_of_stop(struct figure *figure, const char *name);

#endif
