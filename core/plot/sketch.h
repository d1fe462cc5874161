/* Lines in space, as a panel whose axes are x, y, z or r sees them. */
#ifndef PLOT_SKETCH_H
#define PLOT_SKETCH_H

#include "plot/figure.h"

#include <larmor/kernel.h>

enum {
    AXIS_R = 3, /* after x, y and z */
    MOST_LAYERS = 24
};

struct sketch {
    struct figure *figure;
    struct panel *panel;
    int axis[3], dimensions;
    bool radial;           /* one axis is r */
    larmor_vec3 along[3];  /* each axis; x stands for r */
    struct range range[3]; /* of the results */
    struct series layer[MOST_LAYERS];
    size_t capacity[MOST_LAYERS];
    size_t layers, present;
    bool failed;
};

/* False for a panel that is not one of space. */
bool sketch_open(struct sketch *sketch, struct figure *figure, struct panel *panel);
/* Begins a line. Those with one label make one series, in the style of the first. */
void sketch_begin(struct sketch *sketch, struct series style);
void sketch_point(struct sketch *sketch, larmor_vec3 x);
/* In enough parts to show its curve against r. */
void sketch_segment(struct sketch *sketch, struct series style, larmor_vec3 from, larmor_vec3 to);
/* Through center + u and center + v. */
void sketch_circle(struct sketch *sketch, struct series style, larmor_vec3 center, larmor_vec3 u,
                   larmor_vec3 v);
/* Adds the lines to the panel, whose axes widen for those that are not far larger than it. */
bool sketch_close(struct sketch *sketch);

#endif
