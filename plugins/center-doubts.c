/* Where a guiding centre no longer stands for its particle. Each test sets a term that the
 * equations leave out against one that they keep. */
#include "center.h"

#define LIMIT 0.1
#define LEAST_DRIFT 1e-6 /* of the speed: an E that gives less does not matter */
#define FAR_DELAYS 256   /* about 30 radians of gyration */

enum doubt {
    DOUBT_GYRORADIUS = 1,
    DOUBT_JUMP,
    DOUBT_FAST_FIELD,
    DOUBT_NARROW_E,
    DOUBT_INERTIA,
    DOUBT_FAST_DRIFT
};

#define REMEDY "; trace the particle itself, as with method boris"

const char *const center_doubts[] = {
    [DOUBT_GYRORADIUS - 1] = "its gyroradius has passed 0.1 of the scale or the curvature of B, as "
                             "the column gyroradius_ratio shows" REMEDY,
    [DOUBT_JUMP - 1] = "B has changed within one step by far more than its gradient shows; take "
                       "shorter steps, or if B has a jump there, trace the particle itself",
    [DOUBT_FAST_FIELD - 1] = "the field changes at over 0.1 of the gyrofrequency" REMEDY,
    [DOUBT_NARROW_E - 1] = "E changes too much across its gyration" REMEDY,
    [DOUBT_INERTIA - 1] = "its E x B drift is so fast round a bend of B that its inertia, which is "
                          "left out, would move it along B" REMEDY,
    [DOUBT_FAST_DRIFT - 1] = "its E x B drift has passed 0.1 c" REMEDY,
    NULL,
};

LARMOR_INLINE void raise_if(double *doubts, size_t i, bool raised, enum doubt doubt)
{
    doubts[i] = ((doubts[i] == 0) & raised) ? (double)doubt : doubts[i];
}

LARMOR_INLINE larmor_vec3 momentum_of(const larmor_batch *batch, size_t i)
{
    return larmor_vec(batch->state[LARMOR_CENTER_ALONG][i], batch->state[LARMOR_CENTER_ACROSS][i],
                      0);
}

/* dB/dt as the centre sees it. */
LARMOR_INLINE larmor_vec3 change_of(const struct local_field *field, larmor_vec3 v, size_t i)
{
    larmor_vec3 change = larmor_get(&field->rate, i);
    change = larmor_add_scaled(change, v.x, larmor_get(&field->slopes[0], i));
    change = larmor_add_scaled(change, v.y, larmor_get(&field->slopes[1], i));
    return larmor_add_scaled(change, v.z, larmor_get(&field->slopes[2], i));
}

LARMOR_INLINE double square(larmor_vec3 a)
{
    return larmor_dot(a, a);
}

LARMOR_KERNEL(examine_B,
              (const struct center *center, const larmor_batch *whole,
               const struct local_field *field, double h),
              (center, whole, field, h))
{
    const larmor_batch batch = *whole; /* which no store can then alias */
    const double inverse_c2 = center->inverse_c2;
    const double unless_start = h == 0 ? HUGE_VAL : 0;
    double *doubts = batch.state[LARMOR_CENTER_DOUBT];
    double *last_change = batch.state[STATE_B_CHANGE];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 u = momentum_of(&batch, i);
        const double ratio = larmor_gyroradius_ratio(B, larmor_get(&field->slopes[0], i),
                                                     larmor_get(&field->slopes[1], i),
                                                     larmor_get(&field->slopes[2], i), u.x, u.y);
        const double change = larmor_norm(change_of(field, larmor_get(batch.v, i), i));
        const double explained = LIMIT * larmor_norm(B) + unless_start +
                                 2 * fabs(h) * batch.pace[i] * larmor_max(change, last_change[i]);
        raise_if(doubts, i, ratio > LIMIT, DOUBT_GYRORADIUS);
        raise_if(doubts, i,
                 square(larmor_subtract(B, larmor_get(center_last_B(&batch), i))) >
                     explained * explained,
                 DOUBT_JUMP);
        larmor_set(center_last_B(&batch), i, B);
        last_change[i] = change;
    }
    LARMOR_FOR_EACH (i, center->time_dependent ? batch.count : 0) {
        const double size = square(larmor_get(&field->B, i));
        raise_if(doubts, i,
                 square(larmor_get(&field->rate, i)) *
                         (1 + inverse_c2 * square(momentum_of(&batch, i))) >
                     LIMIT * LIMIT * size * size,
                 DOUBT_FAST_FIELD);
    }
}

/* The force along B that is left out is v_E . db/dt. Those that are kept are of the sizes of E . b
 * and u^2 |grad B|/|B|. */
LARMOR_KERNEL(examine_drift,
              (const struct center *center, const larmor_batch *whole,
               const struct local_field *field),
              (center, whole, field))
{
    const larmor_batch batch = *whole;
    const struct center own = *center;
    double *doubts = batch.state[LARMOR_CENTER_DOUBT];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const larmor_vec3 drift = center_drift(E, B);
        const larmor_vec3 u = momentum_of(&batch, i);
        const larmor_vec3 change = change_of(field, larmor_get(batch.v, i), i);
        const double gradient = sqrt(square(larmor_get(&field->slopes[0], i)) +
                                     square(larmor_get(&field->slopes[1], i)) +
                                     square(larmor_get(&field->slopes[2], i)));
        const double kept =
            fabs(larmor_dot(E, B)) +
            (square(u) / (1 + own.inverse_c2 * square(u)) + 1e-6 * square(drift)) * gradient;
        raise_if(doubts, i, square(drift) > own.fastest_drift * own.fastest_drift,
                 DOUBT_FAST_DRIFT);
        raise_if(doubts, i, (gradient > 0) & (fabs(larmor_dot(drift, change)) > LIMIT * kept),
                 DOUBT_INERTIA);
    }
}

/* Three points round the gyration, or as far off as the drift goes in a radian of it. */
LARMOR_KERNEL(find_ring,
              (const larmor_batch *whole, const struct local_field *field, larmor_vectors *ring,
               double *speed),
              (whole, field, ring, speed))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 x = larmor_get(batch.x, i);
        const double inverse = 1 / larmor_norm(B);
        const larmor_vec3 any =
            larmor_pick(fabs(B.x) > fabs(B.z), larmor_vec(-B.y, B.x, 0), larmor_vec(0, -B.z, B.y));
        speed[i] = larmor_max(momentum_of(&batch, i).y,
                              larmor_norm(center_drift(larmor_get(&field->E, i), B)));
        const larmor_vec3 first = larmor_scale(speed[i] * inverse / larmor_norm(any), any);
        const larmor_vec3 second = larmor_scale(sqrt(0.75) * inverse, larmor_cross(B, first));
        larmor_set(&ring[0], i, larmor_add(x, first));
        larmor_set(&ring[1], i, larmor_add(larmor_add_scaled(x, -0.5, first), second));
        larmor_set(&ring[2], i, larmor_subtract(larmor_add_scaled(x, -0.5, first), second));
    }
}

/* A slope of E deforms the gyration, and a bend keeps its mean from being the E at the centre. The
 * mean is off by 1% for a wave of 0.2 radians in a gyroradius. */
LARMOR_KERNEL(examine_ring,
              (const larmor_batch *batch, const struct local_field *field,
               const larmor_vectors *ring, const double *speed),
              (batch, field, ring, speed))
{
    double *doubts = batch->state[LARMOR_CENTER_DOUBT];
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 E = larmor_get(&field->E, i);
        const larmor_vec3 a = larmor_subtract(larmor_get(&ring[0], i), E);
        const larmor_vec3 b = larmor_subtract(larmor_get(&ring[1], i), E);
        const larmor_vec3 c = larmor_subtract(larmor_get(&ring[2], i), E);
        const double turning = speed[i] * speed[i] * square(larmor_get(&field->B, i));
        const double slope = larmor_max(square(a), larmor_max(square(b), square(c)));
        const double bend = square(larmor_add(a, larmor_add(b, c))) / 9;
        const double size = square(E) + 25 * slope + 1e6 * LEAST_DRIFT * LEAST_DRIFT * turning;
        raise_if(doubts, i, (slope > LIMIT * LIMIT * turning) | (bend > 1e-4 * size),
                 DOUBT_NARROW_E);
    }
}

LARMOR_KERNEL(scale_delays, (size_t count, const double *delay, double factor, double *later),
              (count, delay, factor, later))
{
    LARMOR_FOR_EACH (i, count)
        later[i] = factor * delay[i];
}

/* The square of E's frequency is its second derivative over its size, which is taken over several
 * gyrations, so that a zero of E is no alarm. `seen` is for -1, 1, -FAR and FAR delays. */
LARMOR_KERNEL(examine_frequency,
              (const struct center *center, const larmor_batch *whole,
               const struct local_field *field, const larmor_vectors *seen),
              (center, whole, field, seen))
{
    const larmor_batch batch = *whole;
    const double inverse_c2 = center->inverse_c2;
    double *doubts = batch.state[LARMOR_CENTER_DOUBT];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const larmor_vec3 u = momentum_of(&batch, i);
        const larmor_vec3 bend = larmor_cross(
            larmor_add_scaled(larmor_add(larmor_get(&seen[0], i), larmor_get(&seen[1], i)), -2, E),
            B);
        const double swing = larmor_max(square(larmor_subtract(larmor_get(&seen[2], i), E)),
                                        square(larmor_subtract(larmor_get(&seen[3], i), E)));
        const double size = swing + LEAST_DRIFT * LEAST_DRIFT * (square(E) + square(u) * square(B));
        const double angle = LIMIT * LIMIT * field->delay[i] * field->delay[i] * square(B) /
                             (1 + inverse_c2 * square(u)); /* squared */
        raise_if(doubts, i, square(bend) > angle * angle * size * square(B), DOUBT_FAST_FIELD);
    }
}

void center_examine_start(const struct center *center, const larmor_batch *batch,
                          const struct local_field *field)
{
    examine_B(batch->isa, center, batch, field, 0);
}

void center_examine(const struct center *center, const larmor_batch *batch,
                    const struct local_field *field, double t, double h)
{
    examine_B(batch->isa, center, batch, field, h);
    if (!center->electric)
        return;
    larmor_vectors ring[3];
    larmor_vectors seen[4];
    larmor_scalars values;
    examine_drift(batch->isa, center, batch, field);
    find_ring(batch->isa, batch, field, ring, values);
    for (size_t k = 0; k < 3; k++)
        batch->peek(batch, t, NULL, &ring[k], &seen[k], NULL);
    examine_ring(batch->isa, batch, field, seen, values);
    if (!center->time_dependent)
        return;
    for (size_t k = 0; k < 4; k++) {
        scale_delays(batch->isa, batch->count, field->delay,
                     (k % 2 ? 1 : -1) * (k < 2 ? 1 : FAR_DELAYS), values);
        batch->peek(batch, t, values, batch->x, &seen[k], NULL);
    }
    examine_frequency(batch->isa, center, batch, field, seen);
}
