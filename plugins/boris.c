/* The pusher of Boris, "Relativistic plasma simulation - optimization of a hybrid code", 1970, as
 * half a drift, the kick with the fields at the midpoint, and half a drift. In this form x and v
 * are simultaneous and the step is symmetric, so it composes. The kick is
 *
 *     v += (h/2) E
 *     v += 2 (v + v x b) x b / (1 + |b|^2)      b = (h/2) B/gamma
 *     v += (h/2) E */
#include <larmor/method.h>

struct fields {
    larmor_vectors E, B;
};

/* Returns the new v. */
LARMOR_INLINE larmor_vec3 kick_one(larmor_motion motion, size_t i, larmor_vec3 E, larmor_vec3 B,
                                   double h, double inverse_gamma)
{
    const larmor_vec3 v = larmor_add_scaled(larmor_get(motion.v, i), h / 2, E);
    const larmor_vec3 b = larmor_scale(h / 2 * inverse_gamma, B);
    const larmor_vec3 turn = larmor_cross(larmor_add(v, larmor_cross(v, b)), b);
    const double share = 2 / (1 + larmor_dot(b, b));
    if (motion.compensated)
        return larmor_accelerate(motion, i, 1, larmor_add_scaled(larmor_scale(h, E), share, turn));
    const larmor_vec3 next = larmor_add_scaled(larmor_add_scaled(v, share, turn), h / 2, E);
    larmor_set(motion.v, i, next);
    return next;
}

/* The kick over h, then a drift over `drift`. */
LARMOR_MOTION_KERNEL(kick,
                     (const larmor_batch *batch, const struct fields *at, double h, double drift),
                     (batch, at, h, drift))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_move(motion, i, LARMOR_STEP(drift, i),
                    kick_one(motion, i, larmor_get(&at->E, i), larmor_get(&at->B, i),
                             LARMOR_STEP(h, i), 1));
}

LARMOR_MOTION_KERNEL(relativistic_kick,
                     (const larmor_batch *batch, const struct fields *at, double step,
                      double inverse_c2),
                     (batch, at, step, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&at->E, i);
        const double gamma =
            larmor_gamma(larmor_add_scaled(larmor_get(motion.v, i), h / 2, E), inverse_c2);
        kick_one(motion, i, E, larmor_get(&at->B, i), h, 1 / gamma);
    }
}

LARMOR_MOTION_KERNEL(relativistic_drift, (const larmor_batch *batch, double h, double inverse_c2),
                     (batch, h, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 u = larmor_get(motion.v, i);
        larmor_move(motion, i, LARMOR_STEP(h, i) / larmor_gamma(u, inverse_c2), u);
    }
}

/* Neighbouring half drifts share their v, so they are done as one. */
static void sequence(const void *self, const larmor_batch *batch, double t, double h,
                     const double *weights, size_t count)
{
    const double inverse_c2 = *(const double *)self;
    if (inverse_c2 > 0)
        relativistic_drift(batch->isa, batch, weights[0] * h / 2, inverse_c2);
    else
        larmor_coast(batch->isa, batch, weights[0] * h / 2);
    for (size_t k = 0; k < count; k++) {
        const double stage = weights[k] * h;
        const double drift = (stage + (k + 1 < count ? weights[k + 1] * h : 0)) / 2;
        struct fields at;
        larmor_scalars U;
        batch->electric(batch, t + stage / 2, batch->x, U, &at.E);
        batch->magnetic(batch, t + stage / 2, batch->x, &at.B);
        if (inverse_c2 > 0) {
            relativistic_kick(batch->isa, batch, &at, stage, inverse_c2);
            relativistic_drift(batch->isa, batch, drift, inverse_c2);
        } else {
            kick(batch->isa, batch, &at, stage, drift);
        }
        t += stage;
    }
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const double whole = 1;
    sequence(self, batch, t, h, &whole, 1);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    double *inverse_c2 = setup->allocate(setup, sizeof *inverse_c2);
    if (!inverse_c2)
        return false;
    *inverse_c2 = larmor_inverse_c2(setup);
    method->self = inverse_c2;
    method->order = 2;
    method->symmetric = true;
    method->supports =
        LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL | LARMOR_TRAIT_RELATIVISTIC;
    method->paced = method->takes_remainders = true;
    method->step = step;
    method->sequence = sequence;
    method->advice = "take a smaller step, or use method discrete-gradient";
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "boris",
    .description = "The Boris pusher, symmetric and of order 2, for any field",
    .create_method = create,
};
