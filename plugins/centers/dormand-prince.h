/* Dormand and Prince's pairs of orders 5 and 8, for a point that moves by dx/dt = v(x, w, t) with
 * one more variable w, or none.
 *
 * A step ends with the rates at its end, and the next begins with them. They are the batch's v and
 * a row of its state, so they last through a checkpoint. */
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

#define MIDWAY 0.6

struct dormand_prince {
    larmor_vectors x, v[MOST_STAGES + 1];
    larmor_scalars w, rate[MOST_STAGES + 1];
    int order; /* and that of its estimate; set it before a step */
};

static inline int dormand_prince_order(const larmor_setup *setup)
{
    return setup->value(setup, "order")->integer == 8 ? 8 : 5;
}

struct flow {
    /* Sets the batch's v and the rate of w, from its x and w. */
    void (*find_rates)(void *data, const larmor_batch *batch, double t);
    void *data;
    double *w, *rate; /* NULL for none */
    /* Optional. At order 8, it is called after the rates at MIDWAY of the step, with that part. */
    void (*look_midway)(void *data, const larmor_batch *batch, double t, double h);
};

void dormand_prince_step(const struct flow *flow, struct dormand_prince *stages,
                         const larmor_batch *batch, double t, double h);
/* After a step: the sizes of its errors. `error_w` is NULL for a flow with no w. */
void dormand_prince_errors(const struct dormand_prince *stages, const larmor_batch *batch, double h,
                           double *error_x, double *error_w);

#endif
