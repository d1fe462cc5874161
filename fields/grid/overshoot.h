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

/* Updates worst[0] with the largest upward overshoot, and worst[1] with the largest downward one.
 * Both must start as zero. Overshoots below `least` are ignored. */
void overshoot_see_line(const struct spline *spline, const struct spline_line *line, double least,
                        struct overshoot *worst);

#endif
