/* The classical Runge-Kutta method of order 4, as a baseline. It conserves nothing. */
#include <larmor/method.h>

struct stage {
    larmor_vectors x, v;         /* the point at which the next slope is taken */
    larmor_vectors sum_x, sum_v; /* the weighted sum of the slopes so far */
    larmor_vectors E, B;
};

LARMOR_KERNEL(begin, (const larmor_batch *batch, struct stage *stage), (batch, stage))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        larmor_set(&stage->x, i, larmor_get(x, i));
        larmor_set(&stage->v, i, larmor_get(v, i));
        larmor_set(&stage->sum_x, i, larmor_vec(0, 0, 0));
        larmor_set(&stage->sum_v, i, larmor_vec(0, 0, 0));
    }
}

/* Adds the slope to the sums, and puts the next stage at the time `ahead` along it from the start
 * of the step. */
LARMOR_STEP_KERNEL(add_slope,
                   (const larmor_batch *batch, struct stage *stage, double weight, double ahead),
                   (batch, stage, weight, ahead))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 dx = larmor_get(&stage->v, i);
        const larmor_vec3 dv =
            larmor_add(larmor_cross(dx, larmor_get(&stage->B, i)), larmor_get(&stage->E, i));
        larmor_set(&stage->sum_x, i, larmor_add_scaled(larmor_get(&stage->sum_x, i), weight, dx));
        larmor_set(&stage->sum_v, i, larmor_add_scaled(larmor_get(&stage->sum_v, i), weight, dv));
        larmor_set(&stage->x, i, larmor_add_scaled(larmor_get(x, i), LARMOR_STEP(ahead, i), dx));
        larmor_set(&stage->v, i, larmor_add_scaled(larmor_get(v, i), LARMOR_STEP(ahead, i), dv));
    }
}

LARMOR_STEP_KERNEL(finish, (const larmor_batch *batch, const struct stage *stage, double step),
                   (batch, stage, step))
{
    larmor_vectors *x = batch->x;
    larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        larmor_set(x, i, larmor_add_scaled(larmor_get(x, i), h / 6, larmor_get(&stage->sum_x, i)));
        larmor_set(v, i, larmor_add_scaled(larmor_get(v, i), h / 6, larmor_get(&stage->sum_v, i)));
    }
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    /* The last 0 is for a fifth stage, which is never evaluated. */
    static const double nodes[] = {0, 0.5, 0.5, 1, 0};
    static const double sixths[] = {1, 2, 2, 1};
    struct stage *stage = batch->scratch;
    begin(batch->isa, batch, stage);
    for (size_t k = 0; k < 4; k++) {
        larmor_scalars U;
        batch->electric(batch, t + nodes[k] * h, &stage->x, U, &stage->E);
        batch->magnetic(batch, t + nodes[k] * h, &stage->x, &stage->B);
        add_slope(batch->isa, batch, stage, sixths[k], nodes[k + 1] * h);
    }
    finish(batch->isa, batch, stage, h);
}

static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    method->order = 4;
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    method->scratch_size = sizeof(struct stage);
    method->paced = true;
    method->step = step;
    method->advice = "rk4 drifts in energy, so take a smaller step, or use method boris or "
                     "discrete-gradient";
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "rk4",
    .description = "Classical Runge-Kutta of order 4, a baseline that conserves nothing",
    .create_method = create,
};
