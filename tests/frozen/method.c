/* A method as written for ABI 1, with nothing but the plugin header: the explicit midpoint rule.
 * Its state counts the steps, which it gives as its energy. Never edit it: it stands for the
 * plugins that users have built. */
#include <larmor/plugin.h>

struct stage {
    larmor_vectors x, v, E, B;
    larmor_scalars U;
};

/* (to_x, to_v) = (x, v) of the batch + h times the slope at (x, v) given here. */
static void move(const larmor_batch *batch, double t, double h, const larmor_vectors *x,
                 const larmor_vectors *v, larmor_vectors *to_x, larmor_vectors *to_v)
{
    struct stage *at = batch->scratch;
    batch->electric(batch, t, x, at->U, &at->E);
    batch->magnetic(batch, t, x, &at->B);
    for (size_t i = 0; i < batch->count; i++) {
        to_x->x[i] = batch->x->x[i] + h * v->x[i];
        to_x->y[i] = batch->x->y[i] + h * v->y[i];
        to_x->z[i] = batch->x->z[i] + h * v->z[i];
        to_v->x[i] =
            batch->v->x[i] + h * (at->E.x[i] + v->y[i] * at->B.z[i] - v->z[i] * at->B.y[i]);
        to_v->y[i] =
            batch->v->y[i] + h * (at->E.y[i] + v->z[i] * at->B.x[i] - v->x[i] * at->B.z[i]);
        to_v->z[i] =
            batch->v->z[i] + h * (at->E.z[i] + v->x[i] * at->B.y[i] - v->y[i] * at->B.x[i]);
    }
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    (void)self;
    struct stage *half = batch->scratch;
    move(batch, t, h / 2, batch->x, batch->v, &half->x, &half->v);
    move(batch, t + h / 2, h, &half->x, &half->v, batch->x, batch->v);
    for (size_t i = 0; i < batch->count; i++)
        batch->state[0][i] += batch->mass[i];
}

static void energy(const void *self, const larmor_batch *batch, double t, double *out)
{
    (void)self;
    (void)t;
    for (size_t i = 0; i < batch->count; i++)
        out[i] = batch->state[0][i];
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    (void)setup;
    method->order = 2;
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    method->state_count = 1;
    method->scratch_size = sizeof(struct stage);
    method->step = step;
    method->energy = energy;
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,    .kind = LARMOR_KIND_METHOD,
    .name = "frozen-method", .description = "The explicit midpoint rule, for ABI 1",
    .create_method = create,
};
