/* A picture as data, before any drawing. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "base/arena.h"

enum series_style {
    STYLE_LINE,
    STYLE_DOTS,
    STYLE_MARKED_LINE,
    STYLE_GUIDE
};

enum {
    COLOUR_GREY = -1
};

struct point {
    double at[3];
};

struct series {
    struct series *next;
    const char *label; /* NULL for none */
    enum series_style style;
    int colour;
    struct point *points;
    size_t count;
};

struct panel {
    struct panel *next;
    const char *title;
    const char *axis[3]; /* labels; the third is NULL in two dimensions */
    bool logarithmic[3];
    bool equal_axes;
    struct series *series;
};

struct figure {
    struct arena arena;
    struct error *error;
    const char *title;
    struct panel *panels;
};

/* Each appends a copy. The series gets room for `capacity` points. */
struct panel *figure_add_panel(struct figure *figure, struct panel panel);
struct series *figure_add_series(struct figure *figure, struct panel *panel, struct series series,
                                 size_t capacity);
/* Passes over a point that the panel's axes cannot show. */
void series_add(struct series *series, const struct panel *panel, struct point point);

#endif
