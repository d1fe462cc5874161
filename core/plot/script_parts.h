/* The parts of a script, in the order of their use. */
#ifndef PLOT_SCRIPT_PARTS_H
#define PLOT_SCRIPT_PARTS_H

#include "plot/figure.h"

/* Writes a datablock for each series that has points. `block` numbers them across panels. */
void script_series_data(FILE *out, const struct panel *panel, size_t *block);
/* The datablock of the image in the panel of this number. */
void script_image_data(FILE *out, const struct panel *panel, int number);

void script_axes(FILE *out, const struct panel *panel);
/* Sets up gnuplot's second pair of axes, x2 and y2, to count the image's pixels. */
void script_image_axes(FILE *out, const struct panel *panel);

/* These two continue a plot command. SVG viewers blur an image of few pixels, unless each is drawn
 * as a rectangle. */
void script_image(FILE *out, const struct panel *panel, int number, bool as_rectangles);
void script_series(FILE *out, const struct panel *panel, int runs, size_t *block);

/* How many columns or rows of the panel's image are written. */
size_t script_image_size(const struct panel *panel, int axis);

#endif
