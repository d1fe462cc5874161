#include "pusher.h"

struct pusher {
    pusher_kick *kick; /* NULL for the plain one */
    double inverse_c2;
};

/* Boris's kick without relativity, and then a drift over `drift`. */
LARMOR_MOTION_KERNEL(kick_and_drift,
                     (const larmor_batch *batch, const struct fields *at, double h, double drift),
                     (batch, at, h, drift))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_move(motion, i, LARMOR_STEP(drift, i),
                    pusher_boris(motion, i, larmor_get(&at->E, i), larmor_get(&at->rotation.B, i),
                                 LARMOR_STEP(h, i), 1));
}

LARMOR_MOTION_KERNEL(relativistic_drift, (const larmor_batch *batch, double h, double inverse_c2),
                     (batch, h, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 u = larmor_get(motion.v, i);
        larmor_move(motion, i, LARMOR_STEP(h, i) / larmor_gamma(u, inverse_c2), u);
    }
}

static void drift(const struct pusher *pusher, const larmor_batch *batch, double h)
{
    if (pusher->inverse_c2 > 0)
        relativistic_drift(batch->isa, batch, h, pusher->inverse_c2);
    else
        larmor_coast(batch->isa, batch, h);
}

/* Neighbouring half drifts share their v, so they are done as one. */
static void sequence(const void *self, const larmor_batch *batch, double t, double h,
                     const double *weights, size_t count)
{
    const struct pusher *pusher = self;
    struct fields at;
    drift(pusher, batch, weights[0] * h / 2);
    for (size_t k = 0; k < count; k++) {
        const double stage = weights[k] * h;
        const double onward = (stage + (k + 1 < count ? weights[k + 1] * h : 0)) / 2;
        larmor_scalars U;
        batch->electric(batch, t + stage / 2, batch->x, U, &at.E);
        batch->magnetic(batch, t + stage / 2, batch->x, &at.rotation.B);
        if (pusher->kick) {
            pusher->kick(batch->isa, batch, &at, stage, pusher->inverse_c2);
            drift(pusher, batch, onward);
        } else {
            kick_and_drift(batch->isa, batch, &at, stage, onward);
        }
        t += stage;
    }
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const double whole = 1;
    sequence(self, batch, t, h, &whole, 1);
}

bool pusher_create(const larmor_setup *setup, pusher_kick *kick, larmor_method *method)
{
    struct pusher *pusher = setup->allocate(setup, sizeof *pusher);
    if (!pusher)
        return false;
    *pusher = (struct pusher){kick, larmor_inverse_c2(setup)};
    method->self = pusher;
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
