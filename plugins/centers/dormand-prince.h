/* Dormand and Prince's pairs of orders 5 and 8, for a point that moves by dx/dt = v(x, w, t) and
 * may carry one more variable w.
 *
 * A step ends with the rates at its end, and the next begins with them. They are stored in the
 * batch's v and in its state, so a checkpoint keeps them. */
#ifndef PLUGINS_DORMAND_PRINCE_H
#define PLUGINS_DORMAND_PRINCE_H

#include "tableaux.h"

#include <larmor/method.h>

#define ORDER_PARAMETER                                                                            \
    {                                                                                              \
        "order", LARMOR_TYPE_INTEGER,                                                              \
            .choices = "5, 8",                                                                     \
            .help = "the order of the Runge-Kutta pair; by default 5. Order 8 is quicker in a "    \
                    "smooth field, such as a spline of degree 5"                                   \
    }

/* The node of the stage of order 8 that is nearest to the middle of the step. */
#define MIDWAY 0.6

/* The x and w at the start of a step, and their rates at each stage. */
struct dormand_prince {
    larmor_vectors x, v[MOST_STAGES + 1];
    larmor_scalars w, rate[MOST_STAGES + 1];
    int order; /* 5 or 8, which is also the order of the estimate; set it before a step */
};

static inline int dormand_prince_order(const larmor_setup *setup)
{
    return setup->value(setup, "order")->integer == 8 ? 8 : 5;
}

struct flow {
    /* Sets the batch's v and the rate of w, from its x and w. */
    void (*find_rates)(void *data, const larmor_batch *batch, double t);
    void *data;
    double *w, *rate; /* both NULL if there is no w */
    /* Optional. At order 8 it is called after the rates at the node MIDWAY, with h as the time
     * since the start of the step. */
    void (*look_midway)(void *data, const larmor_batch *batch, double t, double h);
};

void dormand_prince_step(const struct flow *flow, struct dormand_prince *stages,
                         const larmor_batch *batch, double t, double h);
/* After a step: the sizes of its errors. `error_w` is NULL for a flow with no w. */
void dormand_prince_errors(const struct dormand_prince *stages, const larmor_batch *batch, double h,
                           double *error_x, double *error_w);

#endif
