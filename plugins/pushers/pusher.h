/* What the pushers of particle-in-cell codes share. A step is half a drift, an *impulse* that
 * changes v with the fields at the midpoint, and half a drift. In this form, which the literature
 * calls drift-kick-drift, x and v are simultaneous and the step is symmetric, so it can be
 * composed. */
#ifndef PLUGINS_PUSHER_H
#define PLUGINS_PUSHER_H

#include <larmor/method.h>

/* The fields at the midpoint. B is stored in the rotation, whose other members an impulse
 * may use. */
struct fields {
    larmor_rotation rotation;
    larmor_vectors E;
};

/* Advances v alone by the time h. The fields lack q/m, which is folded into the batch's pace, so
 * the pace may have either sign. A LARMOR_MOTION_KERNEL has this type. */
typedef void pusher_impulse(larmor_isa isa, const larmor_batch *batch, struct fields *at, double h,
                            double inverse_c2);

/* A NULL `impulse` selects Boris's, in a faster form that needs gamma to be constant: a run without
 * relativity, or without E. */
bool pusher_create(const larmor_setup *setup, pusher_impulse *impulse, larmor_method *method);

/* Cayley's rotation of v adds this, times 2/(1 + |b|^2). */
LARMOR_INLINE larmor_vec3 pusher_turn(larmor_vec3 v, larmor_vec3 b)
{
    return larmor_cross(larmor_add(v, larmor_cross(v, b)), b);
}

/* The y that solves y = a + y x b. */
LARMOR_INLINE larmor_vec3 pusher_solve(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_scale(1 / (1 + larmor_dot(b, b)),
                        larmor_add_scaled(larmor_add(a, larmor_cross(a, b)), larmor_dot(a, b), b));
}

/* Boris's impulse, as boris.c states it, for particle i. Returns the new v. */
LARMOR_INLINE larmor_vec3 pusher_boris(larmor_motion motion, size_t i, larmor_vec3 E, larmor_vec3 B,
                                       double h, double inverse_gamma)
{
    const larmor_vec3 v = larmor_add_scaled(larmor_get(motion.v, i), h / 2, E);
    const larmor_vec3 b = larmor_scale(h / 2 * inverse_gamma, B);
    const larmor_vec3 turn = pusher_turn(v, b);
    const double share = 2 / (1 + larmor_dot(b, b));
    if (motion.compensated)
        return larmor_accelerate(motion, i, 1, larmor_add_scaled(larmor_scale(h, E), share, turn));
    const larmor_vec3 next = larmor_add_scaled(larmor_add_scaled(v, share, turn), h / 2, E);
    larmor_set(motion.v, i, next);
    return next;
}

/* The Lorentz factor of the u that solves u = a + u x tau/gamma(u):
 *
 *     gamma^2 = (sigma + sqrt(sigma^2 + 4 q))/2
 *     sigma = gamma(a)^2 - |tau|^2      q = |tau|^2 + (a.tau)^2/c^2
 */
LARMOR_INLINE double pusher_gamma(larmor_vec3 a, larmor_vec3 tau, double inverse_c2)
{
    const double along = larmor_dot(a, tau);
    const double sigma = 1 + inverse_c2 * larmor_dot(a, a) - larmor_dot(tau, tau);
    const double q = larmor_dot(tau, tau) + inverse_c2 * along * along;
    /* The larger magnitude of the quadratic's two roots; their product is -q. */
    const double larger = (fabs(sigma) + sqrt(sigma * sigma + 4 * q)) / 2;
    return sqrt(sigma > 0 ? larger : q / larger);
}

#endif
