/* The table of the kinds of picture. */
#ifndef PLOT_KIND_TABLE_H
#define PLOT_KIND_TABLE_H

#include "plot/kinds.h"

/* Fills in the figure, or refuses files and options that do not suit the kind. A NULL name stands
 * for the usual kind of the first file. */
bool kind_table_fill(struct figure *figure, const char *name, struct plot_inputs inputs);

#endif
