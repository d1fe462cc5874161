/* What the user has asked of a picture, beyond its kind. */
#ifndef PLOT_OPTIONS_H
#define PLOT_OPTIONS_H

#include "plot/figure.h"
#include "plot/result_file.h"

/* The options as they were typed. Each is NULL if it is not given, or a list that ends in NULL. */
struct plot_words {
    const char *only, *bins, *range, *color, *dot_size, *contours;
    const char *const *by, *const *where;
    const char *const *log, *const *linear, *const *limits, *const *label;
};

enum {
    MOST_BY = 6,
    MOST_CONDITIONS = 16,
    MOST_WISHES = 16
};

enum wished_scale {
    SCALE_CHOSEN, /* from the data */
    SCALE_LINEAR,
    SCALE_LOGARITHMIC
};

/* What the user asks of every axis or colour bar that has this name. */
struct axis_wish {
    const char *name;
    enum wished_scale scale;
    struct range limits;
    const char *label; /* or NULL */
};

struct plot_options {
    const char *only;   /* one outcome, or NULL */
    int64_t bins;       /* 0 to choose */
    struct range range; /* of the binned column; infinite for all */
    const char *color;  /* a column, or NULL */
    double dot_size;    /* 0 to choose */
    const char *contours;
    const char *by[MOST_BY];
    size_t by_count;
    bool by_given; /* true for --by none too */
    struct condition condition[MOST_CONDITIONS];
    size_t conditions;
    struct axis_wish wish[MOST_WISHES];
    size_t wishes;
};

bool plot_options_read(struct plot_options *options, const struct plot_words *words,
                       struct figure *figure);
/* Whether --where gives a column a single value. */
bool plot_options_fixes_column(const struct plot_options *options, const char *name);
/* The wish for this axis, or one that asks for nothing if there is none. */
struct axis_wish plot_options_wish(const struct plot_options *options, const char *name);

#endif
