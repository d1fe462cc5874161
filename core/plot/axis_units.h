/* The units in which a picture of an SI run shows its axes. */
#ifndef PLOT_AXIS_UNITS_H
#define PLOT_AXIS_UNITS_H

#include "plot/figure.h"
#include "quantity/catalog.h"

struct scale {
    char name[48]; /* "" for none */
    double size;   /* in SI */
};

/* The unit in which to show a column whose values reach `largest`, in SI. There is none without a
 * catalog, or in a normalized run. */
struct scale axis_units_choose(const struct catalog *catalog, const char *column, double largest);
/* Converts a panel's points and frame to such units, and adds the units and remarks to its labels.
 * Call it after frame_choose. */
bool axis_units_apply(struct figure *figure, struct panel *panel, const struct catalog *catalog);

#endif
