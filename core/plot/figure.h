/* A picture as data, before any drawing. A figure has panels, and a panel has axes, series of
 * points and perhaps an image. */
#ifndef PLOT_FIGURE_H
#define PLOT_FIGURE_H

#include "base/arena.h"
#include "surface/canvas.h"

enum series_style {
    STYLE_LINE,
    STYLE_DOTS,
    STYLE_MARKED_LINE,
    STYLE_MARKS, /* the markers of a marked line, without the line */
    STYLE_STEPS, /* a histogram's outline. On a logarithmic axis its zeros lie below the frame */
    STYLE_BARS,  /* error bars, which may also reach below the frame */
    STYLE_GUIDE,
    STYLE_AREA, /* from zero up to its line */
    STYLE_HAIRLINE,
    STYLE_HEAVY
};

enum {
    COLOUR_GREY = -1,
    COLOUR_DARK = -2,
    COLOUR_COPPER = -3,
    COLOUR_SLATE = -4,
    COLOUR_OF_POINT = -5,  /* from the colour bar, by each point's shade */
    COLOUR_OF_SERIES = -6, /* the same, by the series' own shade */
    COLOURS = 8            /* the palette's colours count from 0; higher numbers repeat them */
};

enum {
    SHADE = 3, /* the colour bar, which comes after the three axes of position */
    AXES,
    MOST_PANELS = 12,
    MOST_NOTES = 8
};

#define LARGEST 1e300 /* the largest value that is drawn; beyond it a range could overflow */
#define WHOLE_RANGE ((struct range){-HUGE_VAL, HUGE_VAL})
#define EMPTY_RANGE ((struct range){HUGE_VAL, -HUGE_VAL})

/* Formats of notes that several files give. Each takes the name of a column. */
#define NOTE_NOT_POSITIVE "what has %s at or below 0 is not shown"
#define NOTE_POOLED "all values of %s together"

struct point {
    double at[AXES];
    double weight; /* of a dot's particle */
};

struct series {
    struct series *next;
    const char *label; /* NULL for none */
    enum series_style style;
    int colour;
    double shade;
    bool pale;
    double transparency;  /* from 0 to 1; used where lines are so many that they overlap */
    int run;              /* the index of the input file that it comes from */
    int shape;            /* picks its marker and its dashes; 0 for the plainest */
    double dot;           /* the diameter in pixels, or 0 to choose */
    bool backdrop;        /* it lies beneath the others */
    bool unframed;        /* it does not count when the ranges of the axes are chosen */
    struct point *points; /* NaN breaks a line */
    size_t count;
};

/* The bins along an axis. */
struct axis_bins {
    double *edge; /* count + 1 rising values */
    size_t count;
};

struct image {
    struct axis_bins bins[2];
    double *value; /* the first axis runs fastest. NaN leaves a cell blank */
};

struct axis {
    const char *name;     /* by which the options refer to it; NULL if there is no such axis */
    const char *label;    /* NULL for the name */
    const char *quantity; /* the quantity whose unit the axis has; NULL for the axis's name */
    const char *unit;     /* NULL, or an SI unit that overrides the quantity's */
    const char *remark;   /* NULL, or text to follow the label and the unit */
    bool logarithmic;
    bool in_degrees;
    const char *const *words; /* NULL, or labels for the tics at 0, 1, ... */
    size_t word_count;
    /* a natural full range, such as a wall's length; empty or zero to follow the data */
    struct range span;
    struct range limits; /* from --limits; an end may be infinite */
    struct range frame;  /* the range that is shown, set by frame_choose */
};

/* A named height, with a line across the panel. */
struct landmark {
    const char *name;
    double at;
};

struct panel {
    struct panel *next;
    const char *title;
    struct axis axis[AXES];
    bool equal_axes;
    bool padded;        /* the horizontal axis gets a margin, as the vertical one always does */
    bool by_outcome;    /* its dots are coloured by how the particles ended */
    bool of_orbits;     /* it shows trajectories, and not only ends or crossings */
    double mean_weight; /* the mean weight of its dots if their weights differ, and else 0 */
    struct series *series, *last_series;
    struct image *image; /* or NULL */
    struct landmark landmark[4];
    size_t landmarks;
};

struct figure {
    struct arena arena;
    struct error *error;
    const char *title;
    const char *note[MOST_NOTES]; /* what a reader must know, beneath the title */
    size_t notes;
    int runs; /* the number of files whose lines may lie on one another */
    struct panel *panels;
};

/* Each appends a copy. The series gets room for `capacity` points. */
struct panel *figure_add_panel(struct figure *figure, struct panel panel);
struct series *figure_add_series(struct figure *figure, struct panel *panel, struct series series,
                                 size_t capacity);
/* A series for the error bars of a curve, in its colour, with room for `count` of them. NULL if
 * the curve is NULL. */
struct series *figure_add_bars(struct figure *figure, struct panel *panel,
                               const struct series *curve, size_t count);
/* Gives the panel an image of zeros, with a copy of the bins of both axes. */
struct image *figure_add_image(struct figure *figure, struct panel *panel,
                               const struct axis_bins *bins);
/* Adds a note, unless the figure has it already. */
bool figure_note(struct figure *figure, const char *format, ...) LARMOR_PRINTF(2, 3);
size_t figure_panel_count(const struct figure *figure);
/* "first, second", or the one that is not NULL. */
const char *figure_join(struct figure *figure, const char *first, const char *second);

/* Passes over a point that is not finite. */
void series_add(struct series *series, struct point point);
void series_break(struct series *series);
/* A bar from `low` to `high`, which takes three points. */
void series_add_bar(struct series *series, double x, double low, double high);
/* The outline of a histogram, which takes two points for each edge. */
void series_add_steps(struct series *series, struct axis_bins bins, const double *values);

/* The smallest number of the form 1, 2 or 5 times a power of ten that is at least `least`. */
double round_step(double least);

static inline struct range range_with(struct range range, double value)
{
    return (struct range){value < range.low ? value : range.low,
                          value > range.high ? value : range.high};
}

static inline bool range_holds(struct range range, double value)
{
    return value >= range.low && value <= range.high;
}

static inline int panel_dimensions(const struct panel *panel)
{
    return panel->axis[2].name ? 3 : 2;
}

static inline bool series_is_shaded(const struct series *series)
{
    return series->colour == COLOUR_OF_POINT || series->colour == COLOUR_OF_SERIES;
}

/* Whether lines join its points. */
static inline bool series_is_joined(const struct series *series)
{
    return series->style != STYLE_DOTS && series->style != STYLE_MARKS;
}

static inline size_t image_cells(const struct image *image)
{
    return image->bins[0].count * image->bins[1].count;
}

#endif
