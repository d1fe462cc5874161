/* The exponential scalar auxiliary variable: Li and Wang, arXiv:2306.06644, section 2.
 *
 * It carries r = exp(U/C) and conserves |v|^2/2 + C ln r. The state is w = C ln r, never r, and
 * the one exponential is of a small difference, so a large potential cannot overflow it:
 *
 *     g = exp((w - U)/C) - h v.E/(2C)      w -= dx.F
 *
 * That gain is not symmetric in time. The symmetric one solves g = 1 + ((w + w_new)/2 - U)/C, a
 * quadratic, so it is explicit too:
 *
 *     g = 2c / (b + sqrt(b^2 + 4ac))
 *     a = h^2 |E|^2/(4C)      b = 1 + h v.E/(2C)      c = 1 + (w - U)/C */
#include "exponential.h"

#include "extended-gain.h"

#include <float.h>

enum {
    W = CARRIED,
    INVERSE_C = CONSTANT
};

struct exponential {
    struct extended extended;
    enum exponential_scale rule;
    double scale;
};

static void start(const void *self, const larmor_batch *batch, double t)
{
    const struct exponential *method = self;
    larmor_scalars U;
    larmor_scalars H0;
    extended_start(&method->extended, batch, t, U, H0);
    for (size_t i = 0; i < batch->count; i++) {
        double C = method->rule == SCALE_ENERGY ? method->scale / batch->mass[i] : method->scale;
        if (method->rule == SCALE_START_ENERGY) {
            const larmor_vec3 v = larmor_get(batch->v, i);
            C = fabs(batch->inverse_c2 > 0 ? H0[i] : larmor_dot(v, v) / 2 + U[i]);
            /* An H0 that is only the round-off of its two terms is zero too. */
            if (C <= 8 * DBL_EPSILON * fabs(U[i]) && isfinite(C))
                batch->marks[i] |= LARMOR_MARK_FAULT;
        }
        batch->state[INVERSE_C][i] = 1 / C;
    }
}

/* The Taylor series of exp(z) is exact to round-off with 6 terms for |z| up to SHORT_LIMIT, and
 * with 12 up to LONG_LIMIT. */
#define SHORT_LIMIT 0.004
#define LONG_LIMIT 0.2

LARMOR_INLINE double series_exp(double z, int terms)
{
    const double c[] = {1.0,         1.0,          1 / 2.0,       1 / 6.0,
                        1 / 24.0,    1 / 120.0,    1 / 720.0,     1 / 5040.0,
                        1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0};
    return larmor_polynomial(c, terms, z);
}

/* Recomputes exp(z), with z = (w - U)/C, where z is too large for the short series. z is about h
 * v.E/(2C), so only a step too long to be accurate needs libm. */
LARMOR_KERNEL(mend_ratios, (const larmor_batch *batch, const double *U, double *ratio),
              (batch, U, ratio))
{
    const double *w = batch->state[W];
    const double *inverse_C = batch->state[INVERSE_C];
    larmor_scalars z;
    LARMOR_FOR_EACH (i, batch->count) {
        z[i] = (w[i] - U[i]) * inverse_C[i];
        const double old = ratio[i];
        const double better = series_exp(z[i], 12);
        ratio[i] = fabs(z[i]) > SHORT_LIMIT ? better : old;
    }
    for (size_t i = 0; i < batch->count; i++)
        if (fabs(z[i]) > LONG_LIMIT)
            ratio[i] = exp(z[i]);
}

LARMOR_MOTION_KERNEL(apply_gain,
                     (const larmor_batch *batch, const struct midpoint *mid, double step),
                     (batch, mid, step))
{
    const larmor_vectors *v = motion.v;
    double *w = batch->state[W];
    const double *inverse_C = batch->state[INVERSE_C];

    larmor_scalars ratio;
    double largest[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch->count) {
        const double z = (w[i] - mid->U[i]) * inverse_C[i];
        ratio[i] = series_exp(z, 6);
        largest[i_lane] = larmor_max(largest[i_lane], fabs(z));
    }
    if (larmor_largest(largest) > SHORT_LIMIT)
        mend_ratios(batch->isa, batch, mid->U, ratio);
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&mid->E, i);
        const double g = ratio[i] - h / 2 * inverse_C[i] * larmor_dot(larmor_get(v, i), E);
        w[i] -= midpoint_move(motion, i, h, larmor_scale(g, E));
    }
}

static void push(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    struct midpoint mid;
    midpoint_evaluate(batch, t, h, &mid);
    apply_gain(batch->isa, batch, &mid, h);
}

LARMOR_MOTION_KERNEL(apply_symmetric_gain,
                     (const larmor_batch *batch, const struct midpoint *mid, double step),
                     (batch, mid, step))
{
    const larmor_vectors *v = motion.v;
    double *w = batch->state[W];
    const double *inverse_C = batch->state[INVERSE_C];
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&mid->E, i);
        const double a = h * h / 4 * inverse_C[i] * larmor_dot(E, E);
        const double b = 1 + h / 2 * inverse_C[i] * larmor_dot(larmor_get(v, i), E);
        const double c = 1 + (w[i] - mid->U[i]) * inverse_C[i];
        const double discriminant = b * b + 4 * a * c;
        const double g = 2 * c / (b + sqrt(discriminant));
        w[i] -= midpoint_move(motion, i, h, larmor_scale(g, E));
        marks[i] |= discriminant < 0 ? LARMOR_MARK_FAULT : 0;
    }
}

static void symmetric_push(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t,
                           double h)
{
    struct midpoint mid;
    midpoint_evaluate(batch, t, h, &mid);
    apply_symmetric_gain(batch->isa, batch, &mid, h);
}

LARMOR_KERNEL(sum_energy, (const larmor_batch *batch, double *out), (batch, out))
{
    const larmor_vectors *v = batch->v;
    const double *w = batch->state[W];
    LARMOR_FOR_EACH (i, batch->count)
        out[i] = larmor_dot(larmor_get(v, i), larmor_get(v, i)) / 2 + w[i];
}

static void energy(LARMOR_UNUSED const void *self, const larmor_batch *batch,
                   LARMOR_UNUSED double t, double *out)
{
    sum_energy(batch->isa, batch, out);
}

LARMOR_KERNEL(invert_scales, (const larmor_batch *batch, double *C), (batch, C))
{
    const double *inverse_C = batch->state[INVERSE_C];
    LARMOR_FOR_EACH (i, batch->count)
        C[i] = 1 / inverse_C[i];
}

static void energy_scale(LARMOR_UNUSED const void *self, const larmor_batch *batch, double *C)
{
    invert_scales(batch->isa, batch, C);
}

/* r = exp(w/C). In a driven field the state holds w - U. */
static void auxiliary_variable(const void *self, const larmor_batch *batch, double t,
                               LARMOR_UNUSED size_t which, double *r)
{
    const bool driven = ((const struct extended *)self)->driven;
    if (driven)
        batch->potential(batch, t, batch->x, r);
    for (size_t i = 0; i < batch->count; i++)
        r[i] = exp(((driven ? r[i] : 0) + batch->state[W][i]) * batch->state[INVERSE_C][i]);
}

bool exponential_create(const larmor_setup *setup, enum exponential_scale rule, double scale,
                        larmor_method *method)
{
    struct exponential *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    const bool symmetric = setup->value(setup, "symmetric")->boolean;
    *self = (struct exponential){{.auxiliary = {symmetric ? symmetric_push : push}}, rule, scale};
    auxiliary_create(setup, &self->extended.auxiliary, symmetric, method);
    if (symmetric && !method->symmetric)
        return setup->refuse(setup, "symmetric",
                             "no splitting of order 1 is symmetric; use \"order: 2\"");
    method->step_fault = "the symmetric gain has no real value; take a smaller step, or use mesav "
                         "with a \"scale\" above the range of U";
    method->state_count = STATIC_STATE;
    method->start = start;
    method->energy = energy;
    method->energy_scale = energy_scale;
    method->advice = "use mesav with a \"scale\" above the range of U, take a smaller step, or use "
                     "method discrete-gradient";
    method->supports =
        LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL | LARMOR_TRAIT_RELATIVISTIC;
    if (extended_is_needed(setup))
        extended_create(setup, &self->extended, extended_exponential_gain, method);
    if (self->extended.driven) {
        method->step_fault = "the gain has run away, as it does in a driven field once the kinetic "
                             "energy changes by more than the scale; remove \"scale\"";
        method->advice = rule == SCALE_ENERGY ? "remove \"scale\", or take a smaller step"
                                              : "take a smaller step";
    }
    /* In a driven field the gain buys no accuracy, so unless a scale is given it is 1. */
    if (self->extended.driven && rule != SCALE_ENERGY)
        *self = (struct exponential){self->extended, SCALE_PER_MASS, HUGE_VAL};
    static const larmor_named_scalar shown[] = {{"r", NULL}, {0}};
    extended_show(&self->extended, shown, auxiliary_variable, method);
    return true;
}
