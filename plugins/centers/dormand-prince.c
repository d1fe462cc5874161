/* The stages and the error estimate of Dormand and Prince's pair. */
#include "dormand-prince.h"

enum {
    STAGES = DORMAND_PRINCE_RATES - 1
};

static const double nodes[STAGES] = {1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
static const double weights[STAGES][STAGES] = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
};
/* Those of order 5 less those of order 4. */
static const double error_weights[DORMAND_PRINCE_RATES] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

/* The weighted sum of the first `count` rates. A constant count unrolls it within a vector loop. */
LARMOR_INLINE larmor_vec3 sum_v(const struct dormand_prince *stages, const double *weight,
                                size_t count, size_t i)
{
    larmor_vec3 sum = larmor_scale(weight[0], larmor_get(&stages->v[0], i));
#pragma GCC unroll 8
    for (size_t k = 1; k < count; k++)
        sum = larmor_add_scaled(sum, weight[k], larmor_get(&stages->v[k], i));
    return sum;
}

LARMOR_INLINE double sum_rates(const struct dormand_prince *stages, const double *weight,
                               size_t count, size_t i)
{
    double sum = weight[0] * stages->rate[0][i];
#pragma GCC unroll 8
    for (size_t k = 1; k < count; k++)
        sum += weight[k] * stages->rate[k][i];
    return sum;
}

/* Keeps the batch's rates as those of a stage, and moves it to where the next are taken. */
LARMOR_INLINE void advance(const struct flow *flow, struct dormand_prince *stages,
                           const larmor_batch *batch, double h, size_t stage)
{
    larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    const double *pace = batch->pace;
    double *w = flow->w;
    const double *rate = flow->rate;
    LARMOR_FOR_EACH (i, batch->count) {
        larmor_set(&stages->v[stage], i, larmor_get(v, i));
        if (!stage)
            larmor_set(&stages->x, i, larmor_get(x, i));
        if (stage < STAGES)
            larmor_set(x, i,
                       larmor_add_scaled(larmor_get(&stages->x, i), h * pace[i],
                                         sum_v(stages, weights[stage], stage + 1, i)));
    }
    LARMOR_FOR_EACH (i, w ? batch->count : 0) {
        stages->rate[stage][i] = rate[i];
        if (!stage)
            stages->w[i] = w[i];
        if (stage < STAGES)
            w[i] = stages->w[i] + h * pace[i] * sum_rates(stages, weights[stage], stage + 1, i);
    }
}

LARMOR_KERNEL(take_stage,
              (const struct flow *flow, struct dormand_prince *stages, const larmor_batch *batch,
               double h, size_t stage),
              (flow, stages, batch, h, stage))
{
#pragma GCC unroll 8
    for (size_t k = 0; k <= STAGES; k++)
        if (k == stage)
            advance(flow, stages, batch, h, k);
}

void dormand_prince_step(const struct flow *flow, struct dormand_prince *stages,
                         const larmor_batch *batch, double t, double h)
{
    for (size_t stage = 0; stage < STAGES; stage++) {
        take_stage(batch->isa, flow, stages, batch, h, stage);
        flow->find_rates(flow->data, batch, t + nodes[stage] * h);
    }
    take_stage(batch->isa, flow, stages, batch, h, STAGES);
}

LARMOR_KERNEL(find_errors,
              (const struct dormand_prince *stages, const larmor_batch *batch, double h,
               double *error_x, double *error_w),
              (stages, batch, h, error_x, error_w))
{
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count)
        error_x[i] =
            fabs(h) * pace[i] * larmor_norm(sum_v(stages, error_weights, DORMAND_PRINCE_RATES, i));
    LARMOR_FOR_EACH (i, error_w ? batch->count : 0)
        error_w[i] = fabs(h * pace[i] * sum_rates(stages, error_weights, DORMAND_PRINCE_RATES, i));
}

void dormand_prince_errors(const struct dormand_prince *stages, const larmor_batch *batch, double h,
                           double *error_x, double *error_w)
{
    find_errors(batch->isa, stages, batch, h, error_x, error_w);
}
