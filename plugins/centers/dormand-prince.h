/* The Runge-Kutta pair 5(4) of J. R. Dormand and P. J. Prince, J. Comput. Appl. Math. 6 (1980), for
 * a point that moves by dx/dt = v(x, w, t) with one more variable w, or none.
 *
 * A step ends with the rates at its end, and the next begins with them. They are the batch's v and
 * a row of its state, so they last through a checkpoint. */
#ifndef PLUGINS_DORMAND_PRINCE_H
#define PLUGINS_DORMAND_PRINCE_H

#include <larmor/method.h>

enum {
    DORMAND_PRINCE_ORDER = 5, /* and that of its estimate */
    DORMAND_PRINCE_RATES = 7
};

struct dormand_prince {
    larmor_vectors x, v[DORMAND_PRINCE_RATES];
    larmor_scalars w, rate[DORMAND_PRINCE_RATES];
};

struct flow {
    /* Sets the batch's v and the rate of w, from its x and w. */
    void (*find_rates)(void *data, const larmor_batch *batch, double t);
    void *data;
    double *w, *rate; /* NULL for none */
};

void dormand_prince_step(const struct flow *flow, struct dormand_prince *stages,
                         const larmor_batch *batch, double t, double h);
/* After a step: the sizes of its errors. `error_w` is NULL for a flow with no w. */
void dormand_prince_errors(const struct dormand_prince *stages, const larmor_batch *batch, double h,
                           double *error_x, double *error_w);

#endif
