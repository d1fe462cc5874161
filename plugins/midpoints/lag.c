/* Turns the lagging state, and tests that the particle is magnetised. */
#include "lag.h"

/* Limits on the change of the fields from step to step, expressed as a gyroradius over their scale.
 * A particle ceases to be magnetised above MOST_CHANGE, and is *calm* below CALM_AGAIN. */
#define MOST_CHANGE 0.1
#define CALM_AGAIN 0.03
/* Radians for which it must stay calm, since the change has zeros in each gyration. */
#define CALM_ANGLE 3
/* A step through a smaller angle has a negligible lag. And in so weak a B, the E x B drift may be
 * so fast that a rotation about it is all round-off. */
#define LEAST_ANGLE 1e-5

/* The values of STATE_RESTORES. While it is CALM the lag is summed, but not yet shown. */
#define RESTORES 1.0
#define UNMAGNETISED 0.0
#define CALM (-1.0)

struct motion {
    larmor_vec3 x, u;
};

/* exp(i phi), as x and y. The series are accurate up to pi/2, so it goes by half angles. */
LARMOR_INLINE larmor_vec3 phase_of(larmor_scalars *state, size_t i)
{
    const double half = state[STATE_ANGLE][i] / 2;
    const double s = half * larmor_series_sinc(half * half);
    const double cosine = 1 - 2 * s * s;
    const double sine = 2 * s * larmor_series_cos(half * half);
    const larmor_vec3 lost = {state[STATE_COSINE][i], state[STATE_SINE][i], 0};
    return larmor_scale(1 / larmor_norm(lost), larmor_vec(cosine * lost.x - sine * lost.y,
                                                          sine * lost.x + cosine * lost.y, 0));
}

/* A state rotated about its centre: through phi for a sign of 1, and through -phi for -1. */
LARMOR_INLINE struct motion turned(const larmor_batch *batch, size_t i, struct motion from,
                                   double sign)
{
    const larmor_vec3 B = larmor_get(lag_vectors(batch, STATE_B), i);
    const larmor_vec3 phase = phase_of(batch->state, i);
    const double inverse = 1 / larmor_norm(B);
    const larmor_vec3 b = larmor_scale(inverse, B);
    const larmor_vec3 p =
        larmor_add_scaled(from.u, -larmor_gamma(from.u, batch->inverse_c2) * inverse,
                          larmor_cross(larmor_get(lag_vectors(batch, STATE_E), i), b));
    const double versine = phase.x > 0 ? phase.y * phase.y / (1 + phase.x) : 1 - phase.x;
    const larmor_vec3 d = larmor_turn_change(p, b, sign * phase.y, versine);
    const bool restores = batch->state[STATE_RESTORES][i] > 0;
    return (struct motion){
        larmor_pick(restores, larmor_add_scaled(from.x, -inverse, larmor_cross(d, b)), from.x),
        larmor_pick(restores, larmor_add(from.u, d), from.u)};
}

/* The lagging state. */
LARMOR_INLINE struct motion own_of(const larmor_batch *batch, size_t i)
{
    return (struct motion){larmor_get(lag_vectors(batch, STATE_X), i),
                           larmor_get(lag_vectors(batch, STATE_U), i)};
}

/* The rise of the kinetic energy from a to b. */
LARMOR_INLINE double rise(larmor_vec3 a, larmor_vec3 b, double inverse_c2)
{
    return larmor_dot(larmor_subtract(b, a), larmor_add(b, a)) /
           (larmor_gamma(a, inverse_c2) + larmor_gamma(b, inverse_c2));
}

void lag_start(const larmor_batch *batch, const struct midpoint_fields *at)
{
    for (size_t i = 0; i < batch->count; i++) {
        const larmor_vec3 B = larmor_get(&at->B, i);
        larmor_set(lag_vectors(batch, STATE_X), i, larmor_get(batch->x, i));
        larmor_set(lag_vectors(batch, STATE_U), i, larmor_get(batch->v, i));
        larmor_set(lag_vectors(batch, STATE_E), i, larmor_get(&at->E, i));
        larmor_set(lag_vectors(batch, STATE_B), i, B);
        batch->state[STATE_COSINE][i] = 1;
        batch->state[STATE_RESTORES][i] = larmor_dot(B, B) > 0;
    }
}

/* Gives a positive `excess` for a particle that has ceased to be magnetised, or has become
 * magnetised again. The change of B is |dB|/(|h| |B|^2). For E, |dB| is replaced by
 * |dE|/sqrt(|u|^2 + |E|^2/|B|^2). A particle is also unmagnetised where |E| > c |B|, since there is
 * then no E x B drift to rotate about. */
LARMOR_KERNEL(find_excess,
              (const larmor_batch *whole, const struct midpoint_fields *at, double step,
               double *excess, double *largest),
              (whole, at, step, excess, largest))
{
    const larmor_batch batch = *whole;
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 E = larmor_get(&at->E, i);
        const larmor_vec3 B = larmor_get(&at->B, i);
        const larmor_vec3 u = larmor_get(lag_vectors(&batch, STATE_U), i);
        const larmor_vec3 dE = larmor_subtract(E, larmor_get(lag_vectors(&batch, STATE_E), i));
        const larmor_vec3 dB = larmor_subtract(B, larmor_get(lag_vectors(&batch, STATE_B), i));
        const bool restores = batch.state[STATE_RESTORES][i] > 0;
        const double h = step * batch.pace[i];
        const double B2 = larmor_dot(B, B);
        const double E2 = larmor_dot(E, E);
        const double allowed =
            (restores ? MOST_CHANGE * MOST_CHANGE : CALM_AGAIN * CALM_AGAIN) * h * h * B2;
        const double of_E = larmor_dot(dE, dE) - allowed * (larmor_dot(u, u) * B2 + E2);
        const double worst = larmor_max(
            larmor_max(larmor_dot(dB, dB) - allowed * B2, of_E),
            larmor_max(batch.inverse_c2 * E2 - B2, LEAST_ANGLE * LEAST_ANGLE - h * h * B2));
        const double left = CALM_ANGLE - fabs(batch.state[STATE_ANGLE][i]);
        const double calm = worst < 0 ? CALM : UNMAGNETISED;
        batch.state[STATE_RESTORES][i] = restores ? RESTORES : calm;
        excess[i] = restores ? worst : calm * (left * fabs(left) - h * h * B2);
        most[i_lane] = larmor_max(most[i_lane], excess[i]);
    }
    *largest = larmor_largest(most);
}

LARMOR_KERNEL(find_turned, (const larmor_batch *whole, larmor_vectors *x, larmor_vectors *u),
              (whole, x, u))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        const struct motion shown = turned(&batch, i, own_of(&batch, i), 1);
        larmor_set(x, i, shown.x);
        larmor_set(u, i, shown.u);
    }
}

bool lag_guard(const larmor_batch *batch, const struct midpoint_fields *at, double h)
{
    larmor_scalars excess;
    double largest = 0;
    find_excess(batch->isa, batch, at, h, excess, &largest);
    if (!(largest > 0))
        return false;
    larmor_vectors x;
    larmor_vectors u;
    bool moved = false;
    find_turned(batch->isa, batch, &x, &u);
    for (size_t i = 0; i < batch->count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        if (!(excess[i] > 0))
            continue;
        batch->state[STATE_W][i] -= rise(own_of(batch, i).u, larmor_get(&u, i), batch->inverse_c2);
        larmor_set(lag_vectors(batch, STATE_X), i, larmor_get(&x, i));
        larmor_set(lag_vectors(batch, STATE_U), i, larmor_get(&u, i));
        moved |= batch->state[STATE_RESTORES][i] > 0;
        batch->state[STATE_RESTORES][i] =
            batch->state[STATE_RESTORES][i] > 0 ? UNMAGNETISED : RESTORES;
    }
    return moved;
}

LARMOR_KERNEL(add_step,
              (const larmor_batch *whole, const struct midpoint_fields *at, const double *turn,
               const double *share),
              (whole, at, turn, share))
{
    const larmor_batch batch = *whole;
    larmor_scalars *state = batch.state;
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&at->B, i);
        const double half = turn[i] * larmor_norm(B);
        const double angle = state[STATE_ANGLE][i] + 2 * half;
        const double turns = (angle * (0.5 / LARMOR_PI) + 0x1.8p52) - 0x1.8p52;
        const double cosine = state[STATE_COSINE][i];
        const double sine = state[STATE_SINE][i];
        const double kept = fabs(state[STATE_RESTORES][i]);
        state[STATE_ANGLE][i] = kept * (angle - turns * (2 * LARMOR_PI));
        state[STATE_COSINE][i] =
            kept * (cosine * (share[i] - 1) + sine * (share[i] * half)) + (1 - kept);
        state[STATE_SINE][i] = kept * (sine * (share[i] - 1) - cosine * (share[i] * half));
        larmor_set(lag_vectors(&batch, STATE_E), i, larmor_get(&at->E, i));
        larmor_set(lag_vectors(&batch, STATE_B), i, B);
    }
}

void lag_add(const larmor_batch *batch, const struct midpoint_fields *at, const double *turn,
             const double *share)
{
    add_step(batch->isa, batch, at, turn, share);
}

void lag_show(const larmor_batch *batch)
{
    find_turned(batch->isa, batch, batch->x, batch->v);
}

/* Applies an interaction's change of v, rotated back through phi, to the lagging state. Replacing
 * that state by the turned one at every step would spoil the drifts. With relativity the rotation
 * back is not an exact inverse, so only the difference of two such rotations is used. */
LARMOR_KERNEL(take_changes,
              (const larmor_batch *whole, const larmor_vectors *x, const larmor_vectors *u),
              (whole, x, u))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        const struct motion own = own_of(&batch, i);
        const struct motion before = {larmor_get(x, i), larmor_get(u, i)};
        const struct motion after = {before.x, larmor_get(batch.v, i)};
        const struct motion from = turned(&batch, i, before, -1);
        const struct motion to = turned(&batch, i, after, -1);
        const larmor_vec3 next = larmor_add(own.u, larmor_subtract(to.u, from.u));
        larmor_set(lag_vectors(&batch, STATE_X), i,
                   larmor_add(own.x, larmor_subtract(to.x, from.x)));
        larmor_set(lag_vectors(&batch, STATE_U), i, next);
        batch.state[STATE_W][i] +=
            rise(before.u, after.u, batch.inverse_c2) - rise(own.u, next, batch.inverse_c2);
    }
}

void lag_adopt(const larmor_batch *batch)
{
    larmor_vectors x;
    larmor_vectors u;
    find_turned(batch->isa, batch, &x, &u);
    take_changes(batch->isa, batch, &x, &u);
}

double lag_of(const larmor_batch *batch, size_t i)
{
    const larmor_vec3 phase = phase_of(batch->state, i);
    return batch->state[STATE_RESTORES][i] > 0 ? atan2(phase.y, phase.x) : 0;
}
