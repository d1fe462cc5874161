/* Each kind of picture fills in a figure from open sources. */
#ifndef PLOT_KINDS_H
#define PLOT_KINDS_H

#include "plot/figure.h"
#include "plot/source.h"

struct sources {
    struct source *source;
    size_t count;
};

/* `variant` picks among the pictures that one function draws. */
typedef bool plot_kind(struct figure *figure, struct sources sources, const char *variant);

/* The axes, such as "xy", "rz" or "xyz", or "" for the orbit's own plane. */
plot_kind plot_orbits, plot_section;
/* Two columns, as in "t:z". */
plot_kind plot_columns;
plot_kind plot_energy, plot_hits, plot_lost;
/* The column along the bottom: "step" or "seconds", or "" for the first varied key. */
plot_kind plot_comparison;

#endif
