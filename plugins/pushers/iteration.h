/* When the fixed-point iteration of an implicit pusher has converged. */
#ifndef PLUGINS_ITERATION_H
#define PLUGINS_ITERATION_H

#include <larmor/kernel.h>

#include <float.h>

/* A relative change below this that has stopped falling is due to the round-off of the field. */
#define ITERATION_NOISE 1e-12

enum {
    MOST_ITERATIONS = 50
};

/* Whether to go on, after a vector of this `size` has changed by `change`. `last` is the change in
 * the iteration before, or 0 if it had converged already. */
LARMOR_INLINE bool iteration_is_open(double last, double change, double size)
{
    return (last > 0) & (change > 2 * DBL_EPSILON * size) &
           ((change < last) | (change > ITERATION_NOISE * size));
}

#endif
