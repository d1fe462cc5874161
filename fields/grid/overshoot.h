/* Finding where a spline swings past its data, as it does beside a kink or a step. */
#ifndef GRID_OVERSHOOT_H
#define GRID_OVERSHOOT_H

#include "../shared/spline.h"

struct overshoot {
    double excess;
    double value, bound; /* of the spline, and of the data on either side */
    size_t component;
    double at[3]; /* along the spline's axes */
};

/* Gives the largest upward and the largest downward, on the lines between the nodes. Where there is
 * none above `least`, that is its excess. */
void overshoot_find(const struct spline *spline, double least, struct overshoot *worst);

#endif
