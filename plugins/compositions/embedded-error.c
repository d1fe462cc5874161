/* The error of a composition, from the velocities after its stages.
 *
 * After the idea of S. Blanes, F. Casas and M. Thalhammer, arXiv:1903.05391, with weights of our
 * own. With v_i the velocity after stage i, and v_0 the start,
 *
 *     error = | sum of d_i (v_i - v_(21-i)) |      i = 0 ... 10
 *
 * is of order h^7. Each v_i must be the true end of a stage, so a base may merge its stages only if
 * it has a `watched_sequence`.
 *
 * In a relativistic run this is the error of gamma v, which a uniform E leaves exact while x is far
 * off. So the same sum over the true velocities, times h, gives the error of x. */
#include "embedded-error.h"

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

LARMOR_KERNEL(begin, (size_t count, const larmor_vectors *v, struct sum *sum), (count, v, sum))
{
    LARMOR_FOR_EACH (i, count) {
        larmor_set(&sum->start, i, larmor_get(v, i));
        larmor_set(&sum->total, i, larmor_vec(0, 0, 0));
    }
}

/* The weights sum to 0, so v_0 can be taken from each term, which leaves less round-off. */
LARMOR_KERNEL(add, (size_t count, const larmor_vectors *v, struct sum *sum, double weight),
              (count, v, sum, weight))
{
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 change = larmor_subtract(larmor_get(v, i), larmor_get(&sum->start, i));
        larmor_set(&sum->total, i, larmor_add_scaled(larmor_get(&sum->total, i), weight, change));
    }
}

LARMOR_KERNEL(finish, (size_t count, const struct sum *sum, double *error), (count, sum, error))
{
    LARMOR_FOR_EACH (i, count)
        error[i] = larmor_norm(larmor_get(&sum->total, i));
}

/* The displacement of each particle in one step, at its present velocity u/gamma. */
LARMOR_KERNEL(find_ways,
              (const larmor_batch *batch, double h, double inverse_c2, larmor_vectors *way),
              (batch, h, inverse_c2, way))
{
    const larmor_vectors *u = batch->v;
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(way, i,
                   larmor_scale(h * pace[i] / larmor_gamma(larmor_get(u, i), inverse_c2),
                                larmor_get(u, i)));
}

struct estimate {
    struct sum of_v, of_x;
    const larmor_batch *batch;
    double h;
};

static void add_stage(void *data, size_t k)
{
    struct estimate *estimate = data;
    const larmor_batch *batch = estimate->batch;
    const size_t i = k + 1;
    const double weight = 2 * i < ESTIMATING_STAGES ? d[i] : -d[ESTIMATING_STAGES - i];
    add(batch->isa, batch->count, batch->v, &estimate->of_v, weight);
    if (batch->inverse_c2 > 0) {
        larmor_vectors way;
        find_ways(batch->isa, batch, estimate->h, batch->inverse_c2, &way);
        add(batch->isa, batch->count, &way, &estimate->of_x, weight);
    }
}

void embedded_attempt(const void *self, const larmor_batch *batch, double t, double h,
                      double *error_x, double *error_v)
{
    const struct weighted *weighted = self;
    const larmor_method *base = weighted->base;
    struct estimate estimate;
    estimate.batch = batch;
    estimate.h = h;
    begin(batch->isa, batch->count, batch->v, &estimate.of_v);
    if (batch->inverse_c2 > 0) {
        larmor_vectors way;
        find_ways(batch->isa, batch, h, batch->inverse_c2, &way);
        begin(batch->isa, batch->count, &way, &estimate.of_x);
    }
    if (base->watched_sequence)
        base->watched_sequence(base->self, batch, t, h, weighted->weights, ESTIMATING_STAGES,
                               add_stage, &estimate);
    for (size_t k = 0; !base->watched_sequence && k < ESTIMATING_STAGES; k++) {
        base->step(base->self, batch, t, weighted->weights[k] * h);
        t += weighted->weights[k] * h;
        add_stage(&estimate, k);
    }
    finish(batch->isa, batch->count, &estimate.of_v, error_v);
    if (batch->inverse_c2 > 0)
        finish(batch->isa, batch->count, &estimate.of_x, error_x);
}
