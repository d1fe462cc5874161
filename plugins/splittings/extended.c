/* The rotation and the push of the splittings in relativistic runs and driven fields. */
#include "extended.h"

/* The scratch memory. The rotation depends on gamma, so only B is kept for the next step. */
struct kept_field {
    larmor_rotation rotation;
    bool kept;
    double t;
};

static larmor_vectors *last_E_of(const larmor_batch *batch)
{
    return (larmor_vectors *)&batch->state[LAST_E];
}

LARMOR_KERNEL(find_rates, (const larmor_batch *batch, struct stage *stage), (batch, stage))
{
    const double inverse_c2 = batch->inverse_c2;
    const double *pace = batch->pace;
    const larmor_vectors *u = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        stage->gamma[i] = larmor_gamma(larmor_get(u, i), inverse_c2);
        stage->rate[i] = pace[i] / stage->gamma[i];
    }
}

/* The rotation L(h). */
static void turn(const struct extended *self, const larmor_batch *batch, const struct stage *stage,
                 double t, double h)
{
    struct kept_field *field = batch->scratch;
    if (!field->kept || (self->driven && field->t != t))
        batch->magnetic(batch, t, batch->x, &field->rotation.B);
    field->kept = true;
    field->t = t;
    larmor_rotation_prepare(batch->isa, &field->rotation, batch->count, h, stage->rate);
    larmor_rotation_apply(batch->isa, &field->rotation, batch);
}

LARMOR_KERNEL(find_midpoints,
              (const larmor_batch *batch, const struct stage *stage, double h, larmor_vectors *m),
              (batch, stage, h, m))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *u = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): set by find_rates */
        const double way = h / 2 * stage->rate[i];
        larmor_set(m, i, larmor_add_scaled(larmor_get(x, i), way, larmor_get(u, i)));
    }
}

/* Adds to r the work over half a step, between the midpoint and the end whose E is in LAST_E. */
LARMOR_KERNEL(add_work, (const larmor_batch *batch, const struct stage *stage, double h),
              (batch, stage, h))
{
    const larmor_vectors *u = batch->v;
    const larmor_vectors *at_end = last_E_of(batch);
    double *r = batch->state[CARRIED];
    LARMOR_FOR_EACH (i, batch->count)
        r[i] += h / 4 * stage->rate[i] *
                larmor_dot(larmor_add(larmor_get(at_end, i), larmor_get(&stage->mid.E, i)),
                           larmor_get(u, i));
}

/* The push N(h). */
static void push(const struct extended *self, const larmor_batch *batch, struct stage *stage,
                 double t, double h)
{
    larmor_vectors m;
    find_midpoints(batch->isa, batch, stage, h, &m);
    batch->electric(batch, t + h / 2, &m, stage->mid.U, &stage->mid.E);
    if (self->driven)
        add_work(batch->isa, batch, stage, h);
    self->apply_gain(self, batch, stage, h);
    ((struct kept_field *)batch->scratch)->kept = false;
    if (self->driven) {
        batch->electric(batch, t + h, batch->x, stage->mid.U, last_E_of(batch));
        add_work(batch->isa, batch, stage, h);
    }
}

static void lie_step(const void *self, const larmor_batch *batch, double t, double h)
{
    struct stage stage;
    find_rates(batch->isa, batch, &stage);
    turn(self, batch, &stage, t, h);
    push(self, batch, &stage, t, h);
}

/* Neighbouring half rotations share their x, t and gamma, so they are done as one. */
static void strang_sequence(const void *self, const larmor_batch *batch, double t, double h,
                            const double *weights, size_t count)
{
    struct stage stage;
    find_rates(batch->isa, batch, &stage);
    turn(self, batch, &stage, t, weights[0] * h / 2);
    for (size_t k = 0; k < count; k++) {
        push(self, batch, &stage, t, weights[k] * h);
        t += weights[k] * h;
        turn(self, batch, &stage, t, (weights[k] + (k + 1 < count ? weights[k + 1] : 0)) * h / 2);
    }
}

static void strang_step(const void *self, const larmor_batch *batch, double t, double h)
{
    const double whole = 1;
    strang_sequence(self, batch, t, h, &whole, 1);
}

LARMOR_KERNEL(add_kinetic,
              (const larmor_batch *batch, double inverse_c2, const double *potential, double *out),
              (batch, inverse_c2, potential, out))
{
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 u = larmor_get(v, i);
        out[i] = larmor_kinetic_energy(u, inverse_c2) + potential[i];
    }
}

static void energy(const void *self, const larmor_batch *batch, LARMOR_UNUSED double t, double *out)
{
    const struct extended *extended = self;
    if (!extended->driven)
        add_kinetic(batch->isa, batch, batch->inverse_c2, batch->state[CARRIED], out);
    for (size_t i = 0; extended->driven && i < batch->count; i++)
        out[i] = batch->state[START_ENERGY][i] - batch->state[CARRIED][i];
}

void extended_start(const struct extended *self, const larmor_batch *batch, double t, double *U,
                    double *H0)
{
    const size_t size = batch->count * sizeof(double);
    if (self->driven)
        batch->electric(batch, t, batch->x, U, last_E_of(batch));
    else
        batch->potential(batch, t, batch->x, U);
    add_kinetic(batch->isa, batch, batch->inverse_c2, U, H0);
    if (self->driven)
        memcpy(batch->state[START_ENERGY], H0, size);
    else
        memcpy(batch->state[CARRIED], U, size);
}

void extended_create(const larmor_setup *setup, struct extended *self, extended_gain *apply_gain,
                     larmor_method *method)
{
    self->apply_gain = apply_gain;
    self->driven = setup->traits & (LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL);
    method->symmetric = method->order == 2;
    method->conserves = self->driven ? LARMOR_CONSERVES_NOTHING : LARMOR_CONSERVES_MODIFIED_ENERGY;
    method->state_count = self->driven ? DRIVEN_STATE : STATIC_STATE;
    method->scratch_size = sizeof(struct kept_field);
    method->step = method->order == 1 ? lie_step : strang_step;
    method->sequence = method->order == 1 ? NULL : strang_sequence;
    method->energy = energy;
}
