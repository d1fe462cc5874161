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

/* Keeps the largest upward and the largest downward that are above `least`, from zero on. */
void overshoot_see_line(const struct spline *spline, const struct spline_line *line, double least,
                        struct overshoot *worst);

#endif
