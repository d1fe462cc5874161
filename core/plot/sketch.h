/* Projects lines in space onto a panel whose axes are among x, y, z and r. */
#ifndef PLOT_SKETCH_H
#define PLOT_SKETCH_H

#include "plot/figure.h"

enum {
    AXIS_R = 3, /* after x, y and z */
    MOST_SKETCHED = 24
};

struct sketch {
    struct canvas canvas; /* must be first: the callbacks cast it to the sketch */
    struct series style;  /* of the next lines. Lines with the same label join one series */
    struct figure *figure;
    struct panel *panel;
    int axis[3];
    struct series series[MOST_SKETCHED];
    size_t capacity[MOST_SKETCHED];
    size_t count, present;
    bool failed;
};

/* False for a panel whose axes are not linear coordinates of space. */
bool sketch_open(struct sketch *sketch, struct figure *figure, struct panel *panel);
/* Adds the lines to the panel as its backdrop. The axes will widen to hold a series, unless it is
 * far larger than the data. */
bool sketch_close(struct sketch *sketch);

#endif
