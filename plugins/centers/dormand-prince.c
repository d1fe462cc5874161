/* The stages and the error estimate of a pair. Each kernel has its tableau as a constant, so that
 * the sums unroll within a vector loop, and weights of zero cost nothing. */
#include "dormand-prince.h"

#include <float.h>

enum {
    MIDWAY_STAGE = 8 /* whose node is MIDWAY; the pair of order 5 has no such stage */
};

/* The weighted sum of the first `count` rates. */
LARMOR_INLINE larmor_vec3 sum_v(const struct dormand_prince *stages, const double *weight,
                                size_t count, size_t i)
{
    larmor_vec3 sum = larmor_scale(weight[0], larmor_get(&stages->v[0], i));
#pragma GCC unroll 16
    for (size_t k = 1; k < count; k++)
        if (weight[k] != 0)
            sum = larmor_add_scaled(sum, weight[k], larmor_get(&stages->v[k], i));
    return sum;
}

LARMOR_INLINE double sum_rates(const struct dormand_prince *stages, const double *weight,
                               size_t count, size_t i)
{
    double sum = weight[0] * stages->rate[0][i];
#pragma GCC unroll 16
    for (size_t k = 1; k < count; k++)
        if (weight[k] != 0)
            sum += weight[k] * stages->rate[k][i];
    return sum;
}

/* Stores the batch's rates as those of a stage, and moves the batch to the point of the
 * next stage. */
LARMOR_INLINE void advance(const struct tableau *tableau, const struct flow *flow,
                           struct dormand_prince *stages, const larmor_batch *batch, double h,
                           size_t stage)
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
        if (stage < tableau->stages)
            larmor_set(x, i,
                       larmor_add_scaled(larmor_get(&stages->x, i), h * pace[i],
                                         sum_v(stages, tableau->weights[stage], stage + 1, i)));
    }
    LARMOR_FOR_EACH (i, w ? batch->count : 0) {
        stages->rate[stage][i] = rate[i];
        if (!stage)
            stages->w[i] = w[i];
        if (stage < tableau->stages)
            w[i] = stages->w[i] +
                   h * pace[i] * sum_rates(stages, tableau->weights[stage], stage + 1, i);
    }
}

LARMOR_KERNEL(take_stage,
              (const struct flow *flow, struct dormand_prince *stages, const larmor_batch *batch,
               double h, size_t stage),
              (flow, stages, batch, h, stage))
{
    const bool high = stages->order == 8;
#pragma GCC unroll 16
    for (size_t k = 0; k <= MOST_STAGES; k++) {
        if (k == stage && high)
            advance(&eighth, flow, stages, batch, h, k);
        else if (k == stage && k <= fifth.stages)
            advance(&fifth, flow, stages, batch, h, k);
    }
}

void dormand_prince_step(const struct flow *flow, struct dormand_prince *stages,
                         const larmor_batch *batch, double t, double h)
{
    const struct tableau *tableau = stages->order == 8 ? &eighth : &fifth;
    for (size_t stage = 0; stage < tableau->stages; stage++) {
        take_stage(batch->isa, flow, stages, batch, h, stage);
        flow->find_rates(flow->data, batch, t + tableau->nodes[stage] * h);
        if (flow->look_midway && stage == MIDWAY_STAGE)
            flow->look_midway(flow->data, batch, t + MIDWAY * h, MIDWAY * h);
    }
    take_stage(batch->isa, flow, stages, batch, h, tableau->stages);
}

/* An estimate of order 8, from the step's differences from the embedded orders 5 (`near`) and 3
 * (`far`). */
LARMOR_INLINE double extrapolated(double near, double far)
{
    return near * (near / sqrt(near * near + 0.01 * far * far + DBL_MIN));
}

/* The estimate above is valid only for a step that is nearly right. This term catches a step that
 * is far too long: its rate at the end differs from that of its last stage, although both are for
 * the same time. For a good step, the term is of a much higher order than the estimate. */
LARMOR_INLINE double wildness(const struct dormand_prince *stages, size_t i)
{
    const double gap = larmor_norm(larmor_subtract(larmor_get(&stages->v[MOST_STAGES], i),
                                                   larmor_get(&stages->v[MOST_STAGES - 1], i)));
    const double share = gap / (gap + larmor_norm(larmor_get(&stages->v[0], i)) +
                                larmor_norm(larmor_get(&stages->v[2], i)) + DBL_MIN);
    return gap * share * share * share;
}

LARMOR_INLINE void estimate(const struct tableau *tableau, const struct dormand_prince *stages,
                            const larmor_batch *batch, double h, double *error_x, double *error_w)
{
    const double *pace = batch->pace;
    const size_t count = tableau->stages + 1;
    LARMOR_FOR_EACH (i, batch->count) {
        double gap = larmor_norm(sum_v(stages, tableau->errors[0], count, i));
        if (tableau == &eighth)
            gap = extrapolated(gap, larmor_norm(sum_v(stages, tableau->errors[1], count, i))) +
                  wildness(stages, i);
        error_x[i] = fabs(h) * pace[i] * gap;
    }
    LARMOR_FOR_EACH (i, error_w ? batch->count : 0) {
        double gap = sum_rates(stages, tableau->errors[0], count, i);
        if (tableau == &eighth)
            gap = extrapolated(gap, sum_rates(stages, tableau->errors[1], count, i));
        error_w[i] = fabs(h * pace[i] * gap);
    }
}

LARMOR_KERNEL(find_errors,
              (const struct dormand_prince *stages, const larmor_batch *batch, double h,
               double *error_x, double *error_w),
              (stages, batch, h, error_x, error_w))
{
    if (stages->order == 8)
        estimate(&eighth, stages, batch, h, error_x, error_w);
    else
        estimate(&fifth, stages, batch, h, error_x, error_w);
}

void dormand_prince_errors(const struct dormand_prince *stages, const larmor_batch *batch, double h,
                           double *error_x, double *error_w)
{
    find_errors(batch->isa, stages, batch, h, error_x, error_w);
}
