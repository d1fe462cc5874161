/* The pusher of J.-L. Vay, Phys. Plasmas 15 (2008) 056701. Its force takes the mean of the two true
 * velocities, so where E + v x B = 0 it is zero at any step:
 *
 *     u1 = u + h E + (u/gamma + u1/gamma1) x tau      tau = (h/2) B
 *
 * With a = u + h E + (u/gamma) x tau, gamma1 has a closed form, and with t = tau/gamma1
 *
 *     u1 = (a + (a.t) t + a x t) / (1 + |t|^2)
 */
#include "pushers/pusher.h"

LARMOR_MOTION_KERNEL(impulse,
                     (const larmor_batch *batch, struct fields *at, double step, double inverse_c2),
                     (batch, at, step, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 u = larmor_get(motion.v, i);
        const larmor_vec3 tau = larmor_scale(h / 2, larmor_get(&at->rotation.B, i));
        const larmor_vec3 known =
            larmor_add_scaled(larmor_scale(h, larmor_get(&at->E, i)),
                              1 / larmor_gamma(u, inverse_c2), larmor_cross(u, tau));
        const larmor_vec3 a = larmor_add(u, known);
        const larmor_vec3 t = larmor_scale(1 / pusher_gamma(a, tau, inverse_c2), tau);
        const larmor_vec3 turn = pusher_turn(a, t); /* (u1 - a)(1 + |t|^2) */
        larmor_accelerate(motion, i, 1, larmor_add_scaled(known, 1 / (1 + larmor_dot(t, t)), turn));
    }
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    return pusher_create(setup, setup->relativistic && setup->has_electric ? impulse : NULL,
                         method);
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "vay",
    .description = "Vay's relativistic pusher, which keeps the E x B drift at any speed",
    .create_method = create,
};
