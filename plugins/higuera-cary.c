/* The pusher of A. V. Higuera and J. R. Cary, Phys. Plasmas 24 (2017) 052104. Its force takes the
 * velocity of the mean momentum, which keeps both the E x B drift and the volume of phase space:
 *
 *     u1 = u + h E + h (m/gamma(m)) x B      m = (u + u1)/2
 *
 * That is Boris's impulse with gamma(m), which has a closed form since m = a + m x tau/gamma(m),
 * where a = u + (h/2) E and tau = (h/2) B. */
#include "pushers/pusher.h"

LARMOR_MOTION_KERNEL(impulse,
                     (const larmor_batch *batch, struct fields *at, double step, double inverse_c2),
                     (batch, at, step, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&at->E, i);
        const larmor_vec3 B = larmor_get(&at->rotation.B, i);
        const larmor_vec3 a = larmor_add_scaled(larmor_get(motion.v, i), h / 2, E);
        pusher_boris(motion, i, E, B, h, 1 / pusher_gamma(a, larmor_scale(h / 2, B), inverse_c2));
    }
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    return pusher_create(setup, setup->relativistic ? impulse : NULL, method);
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "higuera-cary",
    .description =
        "Higuera and Cary's relativistic pusher; keeps the E x B drift and phase-space volume",
    .create_method = create,
};
