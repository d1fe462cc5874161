/* The recurrence of E. Hairer and G. Soderlind, SIAM J. Sci. Comput. 26 (2005), makes the step
 * follow 1/Q for a rate Q:
 *
 *     next = h / (1 + growth)      growth = h d(ln Q)/dt
 *     Q^4 = |B|^4 + 16 (|v|^2 |grad B|^2 + |grad E|^2) + (e/max_step)^4      e = 5 tolerance^(1/7)
 *
 * with Frobenius norms, and in a relativistic run B/gamma and E/gamma. The first step is e/Q, so
 * the last term takes the step smoothly up to max_step, where a cut would not be reversible. A
 * derivative along v alone would be cheaper, but makes an eccentric orbit cost two or three times
 * as much.
 *
 * The gradients come from the corners of a small tetrahedron, and the growth from two of those, a
 * moment before and after. */
#include "reversible.h"

#include "embedded.h"
#include "weighted.h"

#define MOMENT 0x1p-13  /* of the step. With 2^-10, the energy drifts 60 times as fast */
#define OF_PATH 0x1p-17 /* a corner's offset has this share of the step's path, */
#define OF_X 0x1p-26    /* and this of |x|, which keeps it clear of round-off */

enum {
    CORNERS = 4
};

struct stencil {
    larmor_vectors x[CORNERS], E[CORNERS], B[CORNERS];
    larmor_scalars offset;
};

LARMOR_KERNEL(place,
              (const larmor_batch *batch, double h, double moment, double inverse_c2,
               struct stencil *at),
              (batch, h, moment, inverse_c2, at))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *u = batch->v;
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 v =
            larmor_scale(1 / larmor_gamma(larmor_get(u, i), inverse_c2), larmor_get(u, i));
        const larmor_vec3 middle = larmor_add_scaled(larmor_get(x, i), moment * pace[i], v);
        const double d =
            OF_PATH * larmor_norm(v) * fabs(h) * pace[i] + OF_X * larmor_norm(larmor_get(x, i));
        larmor_set(&at->x[0], i, larmor_add(middle, larmor_vec(d, d, d)));
        larmor_set(&at->x[1], i, larmor_add(middle, larmor_vec(d, -d, -d)));
        larmor_set(&at->x[2], i, larmor_add(middle, larmor_vec(-d, d, -d)));
        larmor_set(&at->x[3], i, larmor_add(middle, larmor_vec(-d, -d, d)));
        at->offset[i] = d;
    }
}

LARMOR_INLINE larmor_vec3 mean_of(const larmor_vectors *corner, size_t i)
{
    return larmor_scale(
        0.25, larmor_add(larmor_add(larmor_get(&corner[0], i), larmor_get(&corner[1], i)),
                         larmor_add(larmor_get(&corner[2], i), larmor_get(&corner[3], i))));
}

LARMOR_INLINE double square_from(larmor_vec3 mean, const larmor_vectors *corner, size_t i)
{
    const larmor_vec3 a = larmor_subtract(larmor_get(corner, i), mean);
    return larmor_dot(a, a);
}

/* It is 4 offset^2 times the square of the gradient. */
LARMOR_INLINE double spread_of(larmor_vec3 mean, const larmor_vectors *corner, size_t i)
{
    return square_from(mean, &corner[0], i) + square_from(mean, &corner[1], i) +
           square_from(mean, &corner[2], i) + square_from(mean, &corner[3], i);
}

/* Gives (Q time)^4, for the time max_step/e. */
LARMOR_KERNEL(sum_rate,
              (const larmor_batch *batch, const struct stencil *at, double moment,
               double inverse_c2, double time, double *q),
              (batch, at, moment, inverse_c2, time, q))
{
    const larmor_vectors *v = batch->v;
    const double *pace = batch->pace;
    const double unit = time * time;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 E = mean_of(at->E, i);
        const larmor_vec3 B = mean_of(at->B, i);
        const larmor_vec3 u = larmor_add_scaled(larmor_get(v, i), moment * pace[i], E);
        const double shrink = 1 / (1 + inverse_c2 * larmor_dot(u, u)); /* 1/gamma^2 */
        const double turning = unit * shrink * larmor_dot(B, B);
        const double spread =
            shrink * (shrink * larmor_dot(u, u) * spread_of(B, at->B, i) + spread_of(E, at->E, i));
        const double weight = 2 * unit / at->offset[i];
        q[i] = turning * turning + (spread > 0 ? weight * spread * weight : 0) + 1;
    }
}

static void measure_rate(const struct weighted *weighted, const larmor_batch *batch, double t,
                         double h, double moment, double time, double *q)
{
    struct stencil at;
    larmor_scalars U;
    place(batch->isa, batch, h, moment, weighted->inverse_c2, &at);
    for (size_t k = 0; k < CORNERS; k++) {
        batch->electric(batch, t + moment, &at.x[k], U, &at.E[k]);
        batch->magnetic(batch, t + moment, &at.x[k], &at.B[k]);
    }
    sum_rate(batch->isa, batch, &at, moment, weighted->inverse_c2, time, q);
}

LARMOR_KERNEL(follow,
              (const larmor_batch *batch, double h, const double *before, const double *after,
               double *next),
              (batch, h, before, after, next))
{
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count) {
        const double growth = (after[i] - before[i]) / (after[i] + before[i]) / (4 * MOMENT);
        const double divisor = larmor_max(1.0 / 3, 1 + growth);
        next[i] = fabs(h) * pace[i] / (divisor < 3 ? divisor : 3);
    }
}

void reversible_propose(const void *self, const larmor_batch *batch, double t, double h,
                        const larmor_accuracy *accuracy, double *next)
{
    larmor_scalars before;
    larmor_scalars after;
    const double time =
        accuracy->max_step / (5 * pow(accuracy->tolerance, 1.0 / EMBEDDED_ERROR_ORDER));
    measure_rate(self, batch, t, h, MOMENT * h, time, after);
    if (h != 0) {
        measure_rate(self, batch, t, h, -MOMENT * h, time, before);
        follow(batch->isa, batch, h, before, after, next);
        return;
    }
    for (size_t i = 0; i < batch->count; i++)
        next[i] = accuracy->max_step / sqrt(sqrt(after[i]));
}
