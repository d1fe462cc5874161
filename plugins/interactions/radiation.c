/* The reaction to a particle's own radiation: Landau and Lifshitz, The Classical Theory of Fields,
 * section 76. With q/m in E and B, L = E + v x B, D = d/dt + v . grad and k = 1/c^2,
 *
 *     du/dt = tau [gamma (DE + v x DB) + k (v.E) E + L x B - k gamma^2 (|L|^2 - k (v.E)^2) v]
 *
 * where tau = q^2/(6 pi epsilon_0 m c^3). Its mean over a gyration, with kappa = tau |B|^2, is
 *
 *     du_along/dt = -kappa u_along (w + s^2)/gamma
 *     du_across/dt = -kappa u_across (1 + w)/gamma      w = k (u_across^2 + s^2 u_along^2)
 *
 * where s is the angle through which the field line bends over the length u_along/|B|. */
#include "constants.h"

#include <larmor/interaction.h>

/* The half width of the central differences that give D, as a fraction of the step. Their error is
 * then even in the step, like the method's own, so a composition removes it too. */
#define REACH (1 / 16.0)

struct radiation {
    double tau;        /* the parameter `tau`, or 0 */
    double tau_factor; /* tau m/q^2, or 0 if `tau` is given */
};

/* The fields at the particles, then slightly behind them, and then slightly ahead. */
struct fields {
    larmor_vectors E[3], B[3];
};

LARMOR_INLINE double tau_of(const struct radiation *self, larmor_body p)
{
    return self->tau + self->tau_factor * p.charge * p.charge / p.mass;
}

LARMOR_KERNEL(go_along, (const larmor_bodies *all, double share, double *t, larmor_vectors *x),
              (all, share, t, x))
{
    const larmor_bodies bodies = *all;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const double later = share * bodies.duration[i];
        t[i] = p.t + later;
        larmor_set(x, i, larmor_add_scaled(p.x, later / larmor_gamma(p.u, bodies.inverse_c2), p.u));
    }
}

/* The field ahead less that behind. It is zero if either side is beyond the domain. */
LARMOR_INLINE larmor_vec3 difference(const larmor_vectors *field, size_t i)
{
    const larmor_vec3 change = larmor_subtract(larmor_get(&field[2], i), larmor_get(&field[1], i));
    return larmor_pick(larmor_dot(change, change) > 0, change, larmor_vec(0, 0, 0));
}

LARMOR_KERNEL(react,
              (const struct radiation *self, const larmor_bodies *all, const struct fields *at,
               larmor_vectors *a),
              (self, all, at, a))
{
    const larmor_bodies bodies = *all;
    const double k = bodies.inverse_c2;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const double ratio = p.charge / p.mass;
        const double gamma = larmor_gamma(p.u, k);
        const larmor_vec3 v = larmor_scale(1 / gamma, p.u);
        const larmor_vec3 E = larmor_scale(ratio, larmor_get(&at->E[0], i));
        const larmor_vec3 B = larmor_scale(ratio, larmor_get(&at->B[0], i));
        const larmor_vec3 L = larmor_add(E, larmor_cross(v, B));
        const double power = larmor_dot(v, E);
        const larmor_vec3 change =
            larmor_add(difference(at->E, i), larmor_cross(v, difference(at->B, i)));
        larmor_vec3 sum = larmor_scale(gamma * ratio / (2 * REACH * bodies.duration[i]), change);
        sum = larmor_add(larmor_add_scaled(sum, k * power, E), larmor_cross(L, B));
        sum =
            larmor_add_scaled(sum, -k * gamma * gamma * (larmor_dot(L, L) - k * power * power), v);
        larmor_set(a, i, larmor_scale(tau_of(self, p), sum));
    }
}

static void force(const void *self, const larmor_bodies *bodies, larmor_vectors *a)
{
    struct fields at;
    bodies->fields(bodies, bodies->t, bodies->x, &at.E[0], &at.B[0]);
    for (size_t side = 1; side <= 2; side++) {
        larmor_scalars t;
        larmor_vectors x;
        go_along(bodies->isa, bodies, side == 1 ? -REACH : REACH, t, &x);
        bodies->fields(bodies, t, &x, &at.E[side], &at.B[side]);
    }
    react(bodies->isa, self, bodies, &at, a);
}

/* The point u_along/|B| further along the field line, for the angle s. */
LARMOR_KERNEL(go_along_B, (const larmor_bodies *all, const larmor_vectors *B, larmor_vectors *x),
              (all, B, x))
{
    const larmor_bodies bodies = *all;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const larmor_vec3 here = larmor_get(B, i);
        larmor_set(
            x, i,
            larmor_add_scaled(p.x, p.u.x * p.mass / (p.charge * larmor_dot(here, here)), here));
    }
}

/* The mean over a gyration. B[1] is at the point that `go_along_B` gives. */
LARMOR_KERNEL(react_centers,
              (const struct radiation *self, const larmor_bodies *all, const larmor_vectors *B,
               larmor_vectors *a),
              (self, all, B, a))
{
    const larmor_bodies bodies = *all;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const larmor_vec3 turning = larmor_scale(p.charge / p.mass, larmor_get(B, i));
        const double rate =
            tau_of(self, p) * larmor_dot(turning, turning) / larmor_gamma(p.u, bodies.inverse_c2);
        const larmor_vec3 ahead = larmor_get(&B[1], i);
        const larmor_vec3 sine = larmor_cross(turning, ahead);
        const double s2 = larmor_max(
            0, larmor_dot(sine, sine) / (larmor_dot(turning, turning) * larmor_dot(ahead, ahead)));
        const double w = bodies.inverse_c2 * (p.u.y * p.u.y + s2 * p.u.x * p.u.x);
        larmor_set(a, i, larmor_vec(-rate * p.u.x * (w + s2), -rate * p.u.y * (1 + w), 0));
    }
}

static void force_on_centers(const void *self, const larmor_bodies *bodies, larmor_vectors *a)
{
    larmor_vectors B[2];
    larmor_vectors ahead;
    bodies->fields(bodies, bodies->t, bodies->x, NULL, &B[0]);
    go_along_B(bodies->isa, bodies, &B[0], &ahead);
    bodies->fields(bodies, bodies->t, &ahead, NULL, &B[1]);
    react_centers(bodies->isa, self, bodies, B, a);
}

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    const larmor_value *tau = setup->value(setup, "tau");
    if (!setup->si && !tau->given)
        return setup->refuse(setup, NULL,
                             "in normalized units, nothing says how strongly a particle radiates; "
                             "add \"units: si\", or give \"tau\"");
    struct radiation *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    *self = (struct radiation){
        tau->real, tau->given ? 0 : 1 / (6 * LARMOR_PI * EPSILON_0 * pow(LIGHT_SPEED, 3))};
    interaction->self = self;
    interaction->force = force;
    interaction->force_on_centers = force_on_centers;
    return true;
}

static const larmor_parameter parameters[] = {
    {"tau", LARMOR_TYPE_REAL, .range = "[0, inf)", .unit = "s",
     .help = "the radiation time, which sets the force's strength; by default each particle's "
             "q^2/(6 pi epsilon_0 m c^3), and required in normalized units"},
    {0},
};

static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {{LARMOR_INTERACTION, &maker}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_INTERACTION,
    .name = "radiation",
    .description = "The reaction to synchrotron and Larmor radiation, after Landau and Lifshitz",
    .parameters = parameters,
    .extensions = extensions,
};
