/* The gain of esav and mesav in relativistic runs and driven fields.
 *
 * The symmetric gain is g = 1 + ((w + w_new)/2 - U)/C, with w_new = w - K. With k = 1/c^2 it makes
 * gamma1 = gamma + k K linear in g, while gamma1^2 is quadratic in g. So K solves a quadratic:
 *
 *     c0 = 1 + (w - U)/C      s = 1/(2C)      p = h u.E      e = h^2 |E|^2
 *     alpha = k - e s^2       beta = gamma + s (p + e c0)    delta = c0 (2p + e c0)
 *     K = delta / (beta + sqrt(beta^2 + alpha delta))        g = c0 - s K
 *
 * For c0 > 0 this root is the only one with a positive gain. A driven field has r in place of w -
 * U. */
#include "extended-gain.h"

LARMOR_MOTION_KERNEL(kernel,
                     (const larmor_batch *batch, struct stage *stage, double step, double most),
                     (batch, stage, step, most))
{
    const double k = batch->inverse_c2;
    const double *pace = batch->pace;
    const double *inverse_C = batch->state[CONSTANT];
    double *w = batch->state[CARRIED];
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = step * pace[i];
        const larmor_vec3 E = larmor_get(&stage->mid.E, i);
        const double c0 = 1 + (w[i] - stage->mid.U[i]) * inverse_C[i];
        const double s = inverse_C[i] / 2;
        const double p = h * larmor_dot(larmor_get(motion.v, i), E);
        const double e = h * h * larmor_dot(E, E);
        const double alpha = k - e * s * s;
        const double beta = stage->gamma[i] + s * (p + e * c0);
        const double delta = c0 * (2 * p + e * c0);
        const double K = delta / (beta + sqrt(beta * beta + alpha * delta));
        extended_move(motion, stage, w, i, step, pace[i], k, c0 - s * K, K);
        marks[i] |= ((c0 <= 0) | (fabs(c0 - 1) > most)) ? LARMOR_MARK_FAULT : 0;
    }
}

void extended_exponential_gain(const void *self, const larmor_batch *batch, struct stage *stage,
                               double h)
{
    const bool driven = ((const struct extended *)self)->driven;
    if (driven)
        memset(stage->mid.U, 0, batch->count * sizeof(double));
    kernel(batch->isa, batch, stage, h, driven ? MOST_IMBALANCE : HUGE_VAL);
}
