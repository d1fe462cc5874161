/* A method as written for ABI 2: Bogacki and Shampine's pair of orders 3 and 2, with a clock for
 * each particle. Never edit it: it stands for the plugins that users have built. */
#include <larmor/method.h>

enum {
    STAGES = 4
};

/* The rates of x and v at each stage. */
struct rates {
    larmor_vectors x[STAGES], v[STAGES];
};

/* The last stage is at the end of the step, and serves only the estimate. */
static const double times[STAGES] = {0, 0.5, 0.75, 1};
static const double shares[STAGES][STAGES] = {{0}, {0.5}, {0, 0.75}, {2.0 / 9, 1.0 / 3, 4.0 / 9}};
static const double errors[STAGES] = {-5.0 / 72, 1.0 / 12, 1.0 / 9, -1.0 / 8};

LARMOR_STEP_KERNEL(add_rate,
                   (const larmor_batch *batch, double h, const larmor_vectors *rate,
                    larmor_vectors *sum),
                   (batch, h, rate, sum))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(sum, i,
                   larmor_add_scaled(larmor_get(sum, i), LARMOR_STEP(h, i), larmor_get(rate, i)));
}

static void add_rates(const larmor_batch *batch, double h, const double *weights, size_t count,
                      larmor_vectors *x, larmor_vectors *v)
{
    const struct rates *rates = batch->scratch;
    for (size_t k = 0; k < count; k++) {
        add_rate(batch->isa, batch, h * weights[k], &rates->x[k], x);
        add_rate(batch->isa, batch, h * weights[k], &rates->v[k], v);
    }
}

static void advance(const larmor_batch *batch, double t, double h, size_t stages)
{
    struct rates *rates = batch->scratch;
    for (size_t k = 0; k < stages; k++) {
        larmor_vectors x = *batch->x;
        larmor_vectors E;
        larmor_vectors B;
        rates->x[k] = *batch->v;
        add_rates(batch, h, shares[k], k, &x, &rates->x[k]);
        batch->bare_fields(batch, t + times[k] * h, &x, &E, &B);
        for (size_t i = 0; i < batch->count; i++) {
            const larmor_vec3 turn = larmor_cross(larmor_get(&rates->x[k], i), larmor_get(&B, i));
            larmor_set(&rates->v[k], i,
                       larmor_scale(batch->charge_to_mass[i], larmor_add(larmor_get(&E, i), turn)));
        }
    }
    add_rates(batch, h, shares[STAGES - 1], STAGES - 1, batch->x, batch->v);
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    advance(batch, t, h, STAGES - 1);
}

static void attempt(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, double *error_v)
{
    larmor_vectors x = {{0}, {0}, {0}};
    larmor_vectors v = x;
    advance(batch, t, h, STAGES);
    add_rates(batch, h, errors, STAGES, &x, &v);
    for (size_t i = 0; i < batch->count; i++) {
        error_x[i] = larmor_norm(larmor_get(&x, i));
        error_v[i] = larmor_norm(larmor_get(&v, i));
    }
}

static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    method->order = 3;
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    method->scratch_size = sizeof(struct rates);
    method->step = step;
    method->paced = true;
    method->attempt = attempt;
    method->error_order = 3;
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,      .kind = LARMOR_KIND_METHOD,
    .name = "frozen-adaptive", .description = "A Runge-Kutta pair, for ABI 2",
    .create_method = create,
};
