/* Chooses the next step from the rate at which the field changes.
 *
 * The recurrence of E. Hairer and G. Soderlind, SIAM J. Sci. Comput. 26 (2005), makes the step
 * follow 1/Q for a rate Q:
 *
 *     next = h / (1 + growth)      growth = h d(ln Q)/dt
 *     Q^4 = |B|^4 + 16 (|v|^2 |grad B|^2 + |grad E|^2) + (e/max_step)^4      e = 5 tolerance^(1/7)
 *
 * with Frobenius norms, and in a relativistic run B/gamma and E/gamma. The first step is e/Q, so
 * the last term limits the step smoothly to max_step; a sharp limit would not be reversible. A
 * derivative along v alone would be cheaper, but makes an eccentric orbit cost two or three times
 * as much.
 *
 * The gradients come from the field at the corners of a small tetrahedron. The growth is a central
 * difference between two tetrahedra, a moment before and after the present place on the orbit. */
#include "reversible-steps.h"

#include "embedded-error.h"
#include "weighted.h"

#define MOMENT 0x1p-13  /* of the step. With 2^-10, the energy drifts 60 times as fast */
#define OF_PATH 0x1p-17 /* a corner's offset is this fraction of the step's path, */
#define OF_X 0x1p-26    /* plus this fraction of |x|, which keeps it clear of round-off */

enum {
    CORNERS = 4
};

/* What the two tetrahedra have in common. */
struct frame {
    /* The velocity times the pace: the displacement for a unit of the lane's clock. */
    larmor_vectors way;
    larmor_scalars offset;
};

struct stencil {
    larmor_vectors E[CORNERS], B[CORNERS];
};

LARMOR_KERNEL(find_frame,
              (const larmor_batch *batch, double h, double inverse_c2, struct frame *frame),
              (batch, h, inverse_c2, frame))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *u = batch->v;
    const double *pace = batch->pace;
    larmor_scalars slowed;
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? batch->count : 0)
        slowed[i] = pace[i] / larmor_gamma(larmor_get(u, i), inverse_c2);
    pace = inverse_c2 > 0 ? slowed : pace;
    LARMOR_FOR_EACH (i, batch->count) {
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): same count */
        const larmor_vec3 way = larmor_scale(pace[i], larmor_get(u, i));
        frame->offset[i] =
            OF_PATH * fabs(h) * larmor_norm(way) + OF_X * larmor_norm(larmor_get(x, i));
        larmor_set(&frame->way, i, way);
    }
}

LARMOR_KERNEL(place,
              (const larmor_batch *batch, const struct frame *frame, double moment,
               larmor_vectors *corner),
              (batch, frame, moment, corner))
{
    const larmor_vectors *x = batch->x;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 middle =
            larmor_add_scaled(larmor_get(x, i), moment, larmor_get(&frame->way, i));
        const double d = frame->offset[i];
        larmor_set(&corner[0], i, larmor_add(middle, larmor_vec(d, d, d)));
        larmor_set(&corner[1], i, larmor_add(middle, larmor_vec(d, -d, -d)));
        larmor_set(&corner[2], i, larmor_add(middle, larmor_vec(-d, d, -d)));
        larmor_set(&corner[3], i, larmor_add(middle, larmor_vec(-d, -d, d)));
    }
}

LARMOR_INLINE larmor_vec3 mean_of(const larmor_vectors *corner, size_t i)
{
    return larmor_scale(
        0.25, larmor_add(larmor_add(larmor_get(&corner[0], i), larmor_get(&corner[1], i)),
                         larmor_add(larmor_get(&corner[2], i), larmor_get(&corner[3], i))));
}

LARMOR_INLINE double square_from(larmor_vec3 mean, const larmor_vectors *corner, size_t i)
{
    const larmor_vec3 a = larmor_subtract(larmor_get(corner, i), mean);
    return larmor_dot(a, a);
}

/* The sum over the corners of the squared difference from the mean: 4 offset^2 |gradient|^2. */
LARMOR_INLINE double spread_of(larmor_vec3 mean, const larmor_vectors *corner, size_t i)
{
    return square_from(mean, &corner[0], i) + square_from(mean, &corner[1], i) +
           square_from(mean, &corner[2], i) + square_from(mean, &corner[3], i);
}

/* Gives q = (Q time)^4, where time = max_step/e. */
LARMOR_KERNEL(sum_rate,
              (const larmor_batch *batch, const struct frame *frame, const struct stencil *at,
               double moment, double inverse_c2, double time, double *q),
              (batch, frame, at, moment, inverse_c2, time, q))
{
    const larmor_vectors *v = batch->v;
    const double *pace = batch->pace;
    const double *charge_to_mass = batch->charge_to_mass;
    const double unit = time * time;
    LARMOR_FOR_EACH (i, batch->count) {
        const double ratio = charge_to_mass[i];
        const larmor_vec3 E = mean_of(at->E, i);
        const larmor_vec3 B = mean_of(at->B, i);
        const larmor_vec3 u = larmor_add_scaled(larmor_get(v, i), moment * pace[i] * ratio, E);
        const double shrink = 1 / (1 + inverse_c2 * larmor_dot(u, u)); /* 1/gamma^2 */
        const double rate = ratio * ratio * shrink;
        const double turning = unit * rate * larmor_dot(B, B);
        const double spread =
            rate * (shrink * larmor_dot(u, u) * spread_of(B, at->B, i) + spread_of(E, at->E, i));
        const double weight = 2 * unit / frame->offset[i];
        q[i] = turning * turning + (spread > 0 ? weight * spread * weight : 0) + 1;
    }
}

static void measure_rate(const larmor_batch *batch, const struct frame *frame, double t,
                         double moment, double time, double *q)
{
    larmor_vectors corner[CORNERS];
    struct stencil at;
    place(batch->isa, batch, frame, moment, corner);
    for (size_t k = 0; k < CORNERS; k++)
        batch->bare_fields(batch, t + moment, &corner[k], &at.E[k], &at.B[k]);
    sum_rate(batch->isa, batch, frame, &at, moment, batch->inverse_c2, time, q);
}

/* next = h/(1 + growth), limited to a factor of 3 either way. */
LARMOR_KERNEL(follow,
              (const larmor_batch *batch, double h, const double *before, const double *after,
               double *next),
              (batch, h, before, after, next))
{
    const double *pace = batch->pace;
    LARMOR_FOR_EACH (i, batch->count) {
        const double growth = (after[i] - before[i]) / (after[i] + before[i]) / (4 * MOMENT);
        const double divisor = larmor_max(1.0 / 3, 1 + growth);
        next[i] = fabs(h) * pace[i] / (divisor < 3 ? divisor : 3);
    }
}

void reversible_propose(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t,
                        double h, const larmor_accuracy *accuracy, double *next)
{
    larmor_scalars before;
    larmor_scalars after;
    const double time =
        accuracy->max_step / (5 * pow(accuracy->tolerance, 1.0 / (double)EMBEDDED_ERROR_ORDER));
    struct frame frame;
    find_frame(batch->isa, batch, h, batch->inverse_c2, &frame);
    measure_rate(batch, &frame, t, MOMENT * h, time, after);
    if (h != 0) {
        measure_rate(batch, &frame, t, -MOMENT * h, time, before);
        follow(batch->isa, batch, h, before, after, next);
        return;
    }
    for (size_t i = 0; i < batch->count; i++)
        next[i] = accuracy->max_step / sqrt(sqrt(after[i]));
}
