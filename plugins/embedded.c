/* After the idea of S. Blanes, F. Casas and M. Thalhammer, arXiv:1903.05391, with weights of our
 * own. With v_i the velocity after stage i, and v_0 the start,
 *
 *     error = | sum of d_i (v_i - v_(21-i)) |      i = 0 ... 10
 *
 * is of order h^7. Each v_i must be the true end of a stage, so no stages are merged. */
#include "embedded.h"

#include "weighted.h"
#include "weights.h"

static const double d[] = {-0.20760531920328386613,
                           0.31420656342859456729,
                           -0.38370066319390330327,
                           0.16024062091556840743,
                           -0.018017923224905064001,
                           0.55718840889405044133,
                           -1,
                           0.35269804387606078874,
                           0.63523903799728050393,
                           -0.54955065103133870224,
                           -0.18566255725012695361};

struct sum {
    larmor_vectors start, total;
};

LARMOR_KERNEL(begin, (const larmor_batch *batch, struct sum *sum), (batch, sum))
{
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        larmor_set(&sum->start, i, larmor_get(v, i));
        larmor_set(&sum->total, i, larmor_vec(0, 0, 0));
    }
}

/* The weights sum to 0, so v_0 can be taken from each term, which leaves less round-off. */
LARMOR_KERNEL(add, (const larmor_batch *batch, struct sum *sum, double weight),
              (batch, sum, weight))
{
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 change = larmor_subtract(larmor_get(v, i), larmor_get(&sum->start, i));
        larmor_set(&sum->total, i, larmor_add_scaled(larmor_get(&sum->total, i), weight, change));
    }
}

LARMOR_KERNEL(finish, (const larmor_batch *batch, const struct sum *sum, double *error),
              (batch, sum, error))
{
    LARMOR_FOR_EACH (i, batch->count)
        error[i] = larmor_norm(larmor_get(&sum->total, i));
}

void embedded_attempt(const void *self, const larmor_batch *batch, double t, double h,
                      LARMOR_UNUSED double *error_x, double *error_v)
{
    const struct weighted *weighted = self;
    const larmor_method *base = weighted->base;
    struct sum sum;
    begin(batch->isa, batch, &sum);
    for (size_t i = 1; i <= ESTIMATING_STAGES; i++) {
        const double stage = weighted->weights[i - 1] * h;
        base->step(base->self, batch, t, stage);
        t += stage;
        add(batch->isa, batch, &sum, 2 * i < ESTIMATING_STAGES ? d[i] : -d[ESTIMATING_STAGES - i]);
    }
    finish(batch->isa, batch, &sum, error_v);
}
