/* Li and Wang's exponential auxiliary variable, in Boris's step. This form is ours. With U, E and
 * B at m = x + (h/2) v, and with y = M(a, b) the solution of y = a + y x b,
 *
 *     g = (1 + (w - U)/C)/(1 + h v.E/(2C))      y = M(v + (h/2) g E, (h/2) B)
 *     v = 2y - v      w -= h g y.E      x = m + (h/2) v
 *
 * It is symmetric, and conserves |v|^2/2 + w. With relativity, g is the gain of
 * splittings/extended-gain.c for half a step, with 1/C for s. lag.h restores the phase. */
#include "midpoint.h"

#include "../pushers/pusher.h"
#include "lag.h"

#include <larmor/adoption.h>
#include <larmor/quantities.h>
#include <larmor/showing.h>
#include <larmor/warnings.h>

struct midpoint {
    struct midpoint_choice choice;
    double rest_energy; /* per unit mass */
    larmor_adoption adoption;
    larmor_quantities quantities;
    larmor_extension offered[4];
};

/* The state that is stepped: the lagging one if the phase is restored, and else the batch's. */
LARMOR_INLINE larmor_motion motion_of(const larmor_batch *batch, bool restores)
{
    const larmor_motion own = {false, lag_vectors(batch, STATE_X), lag_vectors(batch, STATE_U),
                               NULL};
    return restores ? own : larmor_motion_of(batch, false);
}

/* The relativistic gain for a half step h. The symbols are those of splittings/extended-gain.c. */
LARMOR_INLINE double fast_gain(larmor_vec3 u, larmor_vec3 E, double h, double c0, double s,
                               double k)
{
    const double p = h * larmor_dot(u, E);
    const double e = h * h * larmor_dot(E, E);
    const double beta = larmor_gamma(u, k) + s * (p + e * c0);
    const double delta = c0 * (2 * p + e * c0);
    return c0 - s * delta / (beta + sqrt(beta * beta + (k - e * s * s) * delta));
}

/* What find_factors hands to `move`. Two short loops overlap their divisions better than one long
 * loop. */
struct factors {
    larmor_scalars push;  /* (h/2) g */
    larmor_scalars turn;  /* (h/2)/gamma */
    larmor_scalars share; /* 2/(1 + |turn B|^2) */
};

/* Without relativity, one division serves the gain and the rotation. */
LARMOR_KERNEL(find_factors,
              (const larmor_batch *whole, const larmor_vectors *v, const struct midpoint_fields *at,
               double step, struct factors *out),
              (whole, v, at, step, out))
{
    const larmor_batch batch = *whole;
    const double k = batch.inverse_c2;
    const double *w = batch.state[STATE_W];
    const double *inverse_C = batch.state[STATE_INVERSE_C];
    LARMOR_FOR_EACH (i, k > 0 ? 0 : batch.count) {
        const double h = out->turn[i] = step / 2 * batch.pace[i];
        const larmor_vec3 B = larmor_get(&at->B, i);
        const double above = 1 + (w[i] - at->U[i]) * inverse_C[i];
        const double below =
            1 + h * inverse_C[i] * larmor_dot(larmor_get(v, i), larmor_get(&at->E, i));
        const double square = 1 + h * h * larmor_dot(B, B);
        const double inverse = 1 / (below * square);
        out->push[i] = h * above * square * inverse;
        out->share[i] = 2 * below * inverse;
        batch.marks[i] |= ((above <= 0) | (below <= 0)) ? LARMOR_MARK_FAULT : 0;
    }
    LARMOR_FOR_EACH (i, k > 0 ? batch.count : 0) {
        const double h = step / 2 * batch.pace[i];
        const larmor_vec3 u = larmor_get(v, i);
        const larmor_vec3 E = larmor_get(&at->E, i);
        const larmor_vec3 B = larmor_get(&at->B, i);
        const double above = 1 + (w[i] - at->U[i]) * inverse_C[i];
        const double push = out->push[i] = h * fast_gain(u, E, h, above, inverse_C[i], k);
        const double turn = out->turn[i] = h / larmor_gamma(larmor_add_scaled(u, push, E), k);
        out->share[i] = 2 / (1 + turn * turn * larmor_dot(B, B));
        batch.marks[i] |= above <= 0 ? LARMOR_MARK_FAULT : 0;
    }
}

/* Updates v, x and w. `fast` says that the run is relativistic. It and `motion.compensated` are
 * constants at each call, so each case compiles to a loop of its own. */
LARMOR_INLINE void move_all(const larmor_batch *whole, larmor_motion motion,
                            const struct midpoint_fields *at, const struct factors *factors,
                            double step, bool fast)
{
    const larmor_batch batch = *whole;
    const double k = batch.inverse_c2;
    double *w = batch.state[STATE_W];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 u = larmor_get(motion.v, i);
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        const larmor_vec3 push = larmor_scale(factors->push[i], larmor_get(&at->E, i));
        const larmor_vec3 turn =
            pusher_turn(larmor_add(u, push), larmor_scale(factors->turn[i], larmor_get(&at->B, i)));
        const larmor_vec3 change =
            larmor_add_scaled(larmor_scale(2, push), factors->share[i], turn);
        const larmor_vec3 next = larmor_accelerate(motion, i, 1, change);
        const larmor_vec3 sum = larmor_add(u, next);
        if (fast) {
            const double gamma[] = {larmor_gamma(u, k), larmor_gamma(next, k)};
            larmor_move(motion, i, step / 2 * batch.pace[i],
                        larmor_add_scaled(larmor_scale(1 / gamma[0], u), 1 / gamma[1], next));
            w[i] -= larmor_dot(change, sum) / (gamma[0] + gamma[1]);
        } else {
            larmor_move(motion, i, factors->turn[i], sum);
            w[i] -= larmor_dot(sum, push);
        }
    }
}

LARMOR_KERNEL(move,
              (const larmor_batch *batch, const struct midpoint_fields *at,
               const struct factors *factors, double h, bool restores),
              (batch, at, factors, h, restores))
{
    const larmor_motion own = motion_of(batch, restores);
    const larmor_motion plain = {false, own.x, own.v, NULL};
    const bool fast = batch->inverse_c2 > 0;
    if (batch->remainders && fast)
        move_all(batch, larmor_motion_of(batch, true), at, factors, h, true);
    else if (batch->remainders)
        move_all(batch, larmor_motion_of(batch, true), at, factors, h, false);
    else if (fast)
        move_all(batch, plain, at, factors, h, true);
    else
        move_all(batch, plain, at, factors, h, false);
}

LARMOR_KERNEL(find_midpoints,
              (const larmor_batch *batch, larmor_motion motion, double h, larmor_vectors *m),
              (batch, motion, h, m))
{
    const double *pace = batch->pace;
    const double k = batch->inverse_c2;
    LARMOR_FOR_EACH (i, k > 0 ? 0 : batch->count)
        larmor_set(
            m, i, larmor_add_scaled(larmor_get(motion.x, i), h * pace[i], larmor_get(motion.v, i)));
    LARMOR_FOR_EACH (i, k > 0 ? batch->count : 0) {
        const larmor_vec3 u = larmor_get(motion.v, i);
        larmor_set(m, i,
                   larmor_add_scaled(larmor_get(motion.x, i), h * pace[i] / larmor_gamma(u, k), u));
    }
}

static void read_fields(const larmor_batch *batch, bool restores, double t, double h,
                        struct midpoint_fields *at)
{
    larmor_vectors m;
    find_midpoints(batch->isa, batch, motion_of(batch, restores), h / 2, &m);
    batch->electric(batch, t + h / 2, &m, at->U, &at->E);
    batch->magnetic(batch, t + h / 2, &m, &at->B);
}

static void step_unseen(const void *self, const larmor_batch *batch, double t, double h)
{
    const bool restores = ((const struct midpoint *)self)->choice.restores;
    struct midpoint_fields at;
    read_fields(batch, restores, t, h, &at);
    if (restores && lag_guard(batch, &at, h))
        read_fields(batch, restores, t, h, &at);
    struct factors factors;
    find_factors(batch->isa, batch, motion_of(batch, restores).v, &at, h, &factors);
    move(batch->isa, batch, &at, &factors, h, restores);
    if (restores)
        lag_add(batch, &at, factors.turn, factors.share);
}

static void step_and_show(const void *self, const larmor_batch *batch, double t, double h)
{
    step_unseen(self, batch, t, h);
    lag_show(batch);
}

/* With no gain, 1/C stays 0. */
static void start(const void *self, const larmor_batch *batch, double t)
{
    const struct midpoint *method = self;
    const struct midpoint_choice choice = method->choice;
    struct midpoint_fields at;
    batch->electric(batch, t, batch->x, at.U, &at.E);
    for (size_t i = 0; choice.gains && i < batch->count; i++) {
        batch->state[STATE_W][i] = at.U[i];
        batch->state[STATE_INVERSE_C][i] =
            choice.scale > 0 ? batch->mass[i] / choice.scale : 1 / method->rest_energy;
    }
    if (!choice.restores)
        return;
    batch->magnetic(batch, t, batch->x, &at.B);
    lag_start(batch, &at);
}

static void adopt(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t)
{
    lag_adopt(batch);
}

/* The kinetic energy + w, of the stepped state. Restoring the phase moves energy between the two
 * terms, and keeps their sum. */
LARMOR_KERNEL(sum_energy, (const larmor_batch *batch, const larmor_vectors *u, double *out),
              (batch, u, out))
{
    const double *w = batch->state[STATE_W];
    const double k = batch->inverse_c2;
    LARMOR_FOR_EACH (i, k > 0 ? 0 : batch->count)
        out[i] = larmor_dot(larmor_get(u, i), larmor_get(u, i)) / 2 + w[i];
    LARMOR_FOR_EACH (i, k > 0 ? batch->count : 0)
        out[i] = larmor_kinetic_energy(larmor_get(u, i), k) + w[i];
}

static void energy(const void *self, const larmor_batch *batch, LARMOR_UNUSED double t, double *out)
{
    const bool restores = ((const struct midpoint *)self)->choice.restores;
    sum_energy(batch->isa, batch, motion_of(batch, restores).v, out);
}

LARMOR_KERNEL(invert_scales, (size_t count, const double *inverse, double *C), (count, inverse, C))
{
    LARMOR_FOR_EACH (i, count)
        C[i] = 1 / inverse[i];
}

static void energy_scale(LARMOR_UNUSED const void *self, const larmor_batch *batch, double *C)
{
    invert_scales(batch->isa, batch->count, batch->state[STATE_INVERSE_C], C);
}

static const larmor_named_scalar shown[] = {{"r", NULL}, {"lag", "rad"}, {0}};

static void show_state(const void *self, const larmor_batch *batch, double t, size_t which,
                       double *out)
{
    const struct midpoint *method = self;
    const bool lag = &method->quantities.list[which] == &shown[1];
    if (!lag)
        energy(self, batch, t, out);
    for (size_t i = 0; i < batch->count; i++)
        out[i] =
            !lag
                ? exp((out[i] - larmor_kinetic_energy(larmor_get(batch->v, i), batch->inverse_c2)) *
                      batch->state[STATE_INVERSE_C][i])
            : method->choice.restores ? lag_of(batch, i)
                                      : 0;
}

bool midpoint_restores(const larmor_setup *setup, bool by_default)
{
    const larmor_value *phase = setup->value(setup, "phase");
    const bool wanted = phase->given ? strcmp(phase->text, "restored") == 0 : by_default;
    if (wanted && phase->given && !larmor_may_show(setup))
        setup->note(setup, "the phase is not restored under a tolerance or inside another method, "
                           "which correct it themselves");
    const bool restores = wanted && larmor_may_show(setup) && setup->has_magnetic;
    if (restores && setup->traits & LARMOR_TRAIT_TIME_DEPENDENT)
        setup->warn(setup,
                    "the gyrophase is restored in the output alone, so this field's change in time "
                    "meets a gyration that is slow by 3.3/n^2 at n steps a turn; if it has a part "
                    "near the gyrofrequency, use a composition [detuned-resonance]");
    return restores;
}

bool midpoint_create(const larmor_setup *setup, struct midpoint_choice choice,
                     larmor_method *method)
{
    static const larmor_showing showing = {step_unseen};
    struct midpoint *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    *self = (struct midpoint){choice,
                              setup->light_speed * setup->light_speed,
                              {self, adopt, NULL},
                              {self, choice.gains ? shown : shown + 1, show_state},
                              {{LARMOR_QUANTITIES, &self->quantities}}};
    if (choice.restores) {
        self->offered[1] = (larmor_extension){LARMOR_SHOWING, &showing};
        self->offered[2] = (larmor_extension){LARMOR_ADOPTION, &self->adoption};
    }
    *method = (larmor_method){
        .self = self,
        .order = 2,
        .symmetric = true,
        .conserves = choice.gains ? LARMOR_CONSERVES_MODIFIED_ENERGY : LARMOR_CONSERVES_NOTHING,
        .supports =
            LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL | LARMOR_TRAIT_RELATIVISTIC,
        .state_count = choice.restores ? STATE_COUNT : STATE_X,
        .step_fault = "the gain is not positive; give a \"scale\" above the range of U, or take a "
                      "smaller step",
        .advice = "give a \"scale\" above the range of U, take a smaller step, try \"phase: "
                  "lagging\", or use method "
                  "{name: discrete-gradient, rotation: cayley}",
        .start = start,
        .step = choice.restores ? step_and_show : step_unseen,
        .energy = choice.gains ? energy : NULL,
        .paced = true,
        .takes_remainders = !choice.restores,
        .energy_scale = choice.gains ? energy_scale : NULL,
        .keeps_drifts = true,
        .extensions = self->offered,
    };
    return true;
}

static const larmor_warning warnings[] = {
    {"detuned-resonance", "the field changes in time, and a restored gyrophase does not restore a "
                          "cyclotron resonance with it"},
    {0},
};
const larmor_extension midpoint_extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};
