/* Finding where a spline swings past its data, as it does beside a kink or a step. */
#ifndef GRID_OVERSHOOT_H
#define GRID_OVERSHOOT_H

#include "../shared/spline.h"

struct overshoot {
    double excess;       /* 0 if there is none */
    double value, bound; /* of the spline, and the furthest that the data allow */
    size_t component;
    double at[3]; /* along the spline's axes */
};

/* The largest upward (sign 1) or downward (-1) on the lines between the nodes, if it is above
 * `least`. */
struct overshoot overshoot_find(const struct spline *spline, double sign, double least);

#endif
