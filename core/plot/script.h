/* A figure as a gnuplot script. */
#ifndef PLOT_SCRIPT_H
#define PLOT_SCRIPT_H

#include "plot/figure.h"

enum picture_format {
    PICTURE_PNG,
    PICTURE_SVG,
    PICTURE_PDF,
    PICTURE_SCRIPT /* the script that draws the PNG, for the user to change and run */
};

/* Writes a gnuplot program, data included, that draws the figure to its standard output. It names
 * no file, and all text in it goes through quote_gnuplot. */
void script_write(FILE *out, const struct figure *figure, enum picture_format format);

#endif
