/* The pushers' step: singly, in the sequences of a composition, and side by side for an
 * extrapolation. */
#include "pusher.h"

struct pusher {
    pusher_impulse *impulse; /* NULL for that of plain_stage */
    bool electric, magnetic; /* which fields the impulse reads */
};

/* E and B enter an impulse only multiplied by its step, so `accelerating` has each particle's q/m
 * folded into its pace. These copies of the batch are for kernels only, never for the core's
 * functions. */
struct stages {
    struct fields at;
    larmor_batch accelerating, drifting;
};

/* Cayley's rotation for b = tau/gamma, written so that the division need not wait for the square
 * root. */
LARMOR_INLINE larmor_vec3 turn_alone(larmor_motion motion, size_t i, larmor_vec3 tau, double gamma2)
{
    const larmor_vec3 u = larmor_get(motion.v, i);
    return larmor_accelerate(
        motion, i, 2 / (gamma2 + larmor_dot(tau, tau)),
        larmor_cross(larmor_add_scaled(larmor_cross(u, tau), sqrt(gamma2), u), tau));
}

/* Boris's impulse over `step` and a drift over `onward` in one pass, for a constant gamma. */
LARMOR_MOTION_KERNEL(plain_stage,
                     (const struct pusher *pusher, const larmor_batch *batch,
                      const struct stages *stages, double step, double onward),
                     (pusher, batch, stages, step, onward))
{
    const larmor_vectors *E = &stages->at.E;
    const larmor_vectors *B = &stages->at.rotation.B;
    const double *pace = stages->drifting.pace;
    const double inverse_c2 = batch->inverse_c2;
#define ONWARD(i) (larmor_own ? pace[i] * onward : onward)
#define TAU(i) larmor_scale(LARMOR_STEP(step, i) / 2, larmor_get(B, i))
    if (inverse_c2 > 0) {
        LARMOR_FOR_EACH (i, batch->count) {
            const larmor_vec3 u = larmor_get(motion.v, i);
            const double gamma2 = 1 + inverse_c2 * larmor_dot(u, u);
            larmor_move(motion, i, ONWARD(i) / sqrt(gamma2), turn_alone(motion, i, TAU(i), gamma2));
        }
    } else if (!pusher->electric) {
        LARMOR_FOR_EACH (i, batch->count)
            larmor_move(motion, i, ONWARD(i), turn_alone(motion, i, TAU(i), 1));
    } else if (!pusher->magnetic) {
        LARMOR_FOR_EACH (i, batch->count)
            larmor_move(motion, i, ONWARD(i),
                        larmor_accelerate(motion, i, LARMOR_STEP(step, i), larmor_get(E, i)));
    } else {
        LARMOR_FOR_EACH (i, batch->count)
            larmor_move(motion, i, ONWARD(i),
                        pusher_boris(motion, i, larmor_get(E, i), larmor_get(B, i),
                                     LARMOR_STEP(step, i), 1));
    }
#undef ONWARD
#undef TAU
}

LARMOR_MOTION_KERNEL(relativistic_drift, (const larmor_batch *batch, double h, double inverse_c2),
                     (batch, h, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 u = larmor_get(motion.v, i);
        larmor_move(motion, i, LARMOR_STEP(h, i) / larmor_gamma(u, inverse_c2), u);
    }
}

static void drift(const larmor_batch *batch, double h)
{
    if (batch->inverse_c2 > 0)
        relativistic_drift(batch->isa, batch, h, batch->inverse_c2);
    else
        larmor_coast(batch->isa, batch, h);
}

/* An impulse over h, with the fields at the batch's x and the time t, and then a drift over
 * `onward`. */
LARMOR_INLINE void impulse_and_drift(const struct pusher *pusher, const larmor_batch *batch,
                                     struct stages *stages, double t, double h, double onward)
{
    struct fields *at = &stages->at;
    const larmor_batch *accelerating = &stages->accelerating;
    batch->bare_fields(batch, t, batch->x, pusher->electric ? &at->E : NULL,
                       pusher->magnetic ? &at->rotation.B : NULL);
    if (pusher->impulse) {
        pusher->impulse(batch->isa, accelerating, at, h, batch->inverse_c2);
        drift(&stages->drifting, onward);
    } else {
        plain_stage(batch->isa, pusher, accelerating, stages, h, onward);
    }
}

LARMOR_KERNEL(find_rates, (const larmor_batch *batch, double *rate), (batch, rate))
{
    const double *pace = batch->pace;
    const double *charge_to_mass = batch->charge_to_mass;
    LARMOR_FOR_EACH (i, batch->count)
        rate[i] = pace[i] * charge_to_mass[i];
}

/* `room` is storage for the pace of the impulses, if that must be computed. */
static void begin(const larmor_batch *batch, struct stages *stages, double *room)
{
    stages->accelerating = stages->drifting = *batch;
    if (!batch->own_charges)
        return;
    if (batch->own_clocks)
        find_rates(batch->isa, batch, room);
    stages->accelerating.pace = batch->own_clocks ? room : batch->charge_to_mass;
    stages->accelerating.own_clocks = true;
}

/* Neighbouring half drifts share their v, so they are done as one. */
static void watched_sequence(const void *self, const larmor_batch *batch, double t, double h,
                             const double *weights, size_t count,
                             void (*watch)(void *data, size_t k), void *data)
{
    struct stages stages;
    larmor_scalars rates;
    begin(batch, &stages, rates);
    drift(batch, weights[0] * h / 2);
    for (size_t k = 0; k < count; k++) {
        const double stage = weights[k] * h;
        const double onward = (stage + (k + 1 < count ? weights[k + 1] * h : 0)) / 2;
        impulse_and_drift(self, batch, &stages, t + stage / 2, stage, onward);
        t += stage;
        if (watch)
            watch(data, k);
    }
}

static void sequence(const void *self, const larmor_batch *batch, double t, double h,
                     const double *weights, size_t count)
{
    watched_sequence(self, batch, t, h, weights, count, NULL, NULL);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const double whole = 1;
    sequence(self, batch, t, h, &whole, 1);
}

/* All that a pusher changes in a lane. */
struct lane {
    larmor_vec3 x, v, remainders[2];
    larmor_marks marks;
};

LARMOR_INLINE void read_lane(const larmor_batch *batch, size_t i, struct lane *lane)
{
    lane->x = larmor_get(batch->x, i);
    lane->v = larmor_get(batch->v, i);
    for (size_t k = 0; batch->remainders && k < 2; k++)
        lane->remainders[k] = larmor_get(&batch->remainders[k], i);
    lane->marks = batch->marks[i];
}

LARMOR_INLINE void write_lane(const larmor_batch *batch, size_t i, const struct lane *lane)
{
    larmor_set(batch->x, i, lane->x);
    larmor_set(batch->v, i, lane->v);
    for (size_t k = 0; batch->remainders && k < 2; k++)
        larmor_set(&batch->remainders[k], i, lane->remainders[k]);
    batch->marks[i] = lane->marks;
}

/* For a single particle: lane i takes n - i steps of h/(n - i), with that step as its pace. A lane
 * that has finished goes on with a pace of 0. Its result is saved at once and restored at the end,
 * since a compensated sum can change even when zero is added. */
static void subdivide(const void *self, const larmor_batch *batch, double t, double h, size_t n)
{
    struct stages stages;
    larmor_scalars rates;
    double impulses[LARMOR_LANES] = {0};
    double drifts[LARMOR_LANES] = {0};
    struct lane ends[LARMOR_LANES];
    begin(batch, &stages, rates);
    for (size_t i = 0; i < n; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): the count is not 0 */
        impulses[i] = h / (double)(n - i) * stages.accelerating.pace[0];
        drifts[i] = h / (double)(n - i) * batch->pace[0];
    }
    stages.accelerating.pace = impulses;
    stages.drifting.pace = drifts;
    stages.accelerating.own_clocks = stages.drifting.own_clocks = true;
    drift(&stages.drifting, 0.5);
    for (size_t last = n; last-- > 0;) {
        drifts[last] /= 2;
        impulse_and_drift(self, batch, &stages, t + h / (double)n * ((double)(n - last) - 0.5), 1,
                          1);
        read_lane(batch, last, &ends[last]);
        impulses[last] = drifts[last] = 0;
    }
    for (size_t i = 1; i < n; i++)
        write_lane(batch, i, &ends[i]);
    *batch->side_evaluations += n * (n - 1) / 2;
}

bool pusher_create(const larmor_setup *setup, pusher_impulse *impulse, larmor_method *method)
{
    struct pusher *pusher = setup->allocate(setup, sizeof *pusher);
    if (!pusher)
        return false;
    *pusher = (struct pusher){impulse, impulse || setup->has_electric,
                              impulse || setup->has_magnetic || !setup->has_electric};
    method->self = pusher;
    method->order = 2;
    method->symmetric = method->keeps_drifts = true;
    method->supports =
        LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL | LARMOR_TRAIT_RELATIVISTIC;
    method->paced = method->takes_remainders = true;
    method->step = step;
    method->sequence = sequence;
    method->watched_sequence = watched_sequence;
    method->subdivide = subdivide;
    method->advice = "take a smaller step, or use method discrete-gradient";
    return true;
}
