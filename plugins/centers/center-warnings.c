/* Warns where a guiding centre no longer represents its particle. Each test compares a term that
 * the equations neglect with one that they keep.
 *
 * Some tests need only the field and its gradient at the centre. The others *probe* the field at
 * two points on opposite sides of the centre, about where the particle itself is, to find structure
 * that is finer than a gyration. */
#include "center.h"

#include <float.h>

#define LIMIT 0.1         /* on each small parameter of the guiding-centre expansion */
#define LEAST_DRIFT 1e-6  /* of the speed: an E whose drift is slower does not matter */
#define LEAST_RIPPLE 3e-4 /* of |B|: a smaller departure from the gradient does not matter */
#define LEAST_JUMP 0.01   /* of |B|: a smaller unexplained change in a step does not matter */
#define LEAST_SLIP 0.01   /* of the speed along B: a smaller STATE_SLIP does not matter */
/* The fraction of B's change over a gyroradius that the gradient may fail to predict. */
#define MOST_MISSED 0.08
#define MOST_STRAY 0.03       /* gyroradii: the limit on STATE_STRAY */
#define ACROSS_ONLY (1 / 3.0) /* a probe whose STATE_PHASE is above this is across B alone */
#define MOST_B_BEND 2e-4      /* the limit on (even part of B/|B|)^2: LIMIT^4, with a margin of 2 */
#define MOST_E_BEND 4e-4      /* the limit on (even part of E/|E|)^2: 2%, squared */
#define FIRST_PROBES 3        /* at the start of an orbit; each step has one */
#define FAR_DELAYS 256 /* the span for the swing of E, in delays: about 30 radians of gyration */

enum warning {
    WARNING_GYRORADIUS = 1,
    WARNING_JUMP,
    WARNING_FAST_FIELD,
    WARNING_NARROW_B,
    WARNING_NARROW_E,
    WARNING_INERTIA,
    WARNING_FAST_DRIFT
};

#define REMEDY "; trace the particle itself, as with method boris"

const char *const center_warnings[] = {
    [WARNING_GYRORADIUS - 1] =
        "its gyroradius has passed 0.1 of the scale or the curvature of B, as "
        "the column gyroradius_ratio shows" REMEDY,
    [WARNING_JUMP - 1] = "B has changed within one step by far more than its gradient shows; take "
                         "shorter steps, or if B has a jump there, trace the particle itself",
    [WARNING_FAST_FIELD - 1] = "the field changes at over 0.1 of the gyrofrequency" REMEDY,
    [WARNING_NARROW_E - 1] = "E changes too much within one gyration" REMEDY,
    [WARNING_NARROW_B - 1] = "B has a jump, a ripple or a bend within one gyration" REMEDY,
    [WARNING_INERTIA - 1] = "its E x B drift is so fast where B turns that its inertia, which is "
                            "left out, would move it along B" REMEDY,
    [WARNING_FAST_DRIFT - 1] = "its E x B drift has passed 0.1 c" REMEDY,
    NULL,
};

/* Only a particle's first warning is kept. */
LARMOR_INLINE void raise_if(double *warnings, size_t i, bool raised, enum warning warning)
{
    warnings[i] = ((warnings[i] == 0) & raised) ? (double)warning : warnings[i];
}

/* gamma v along B as x, and across B as y. */
LARMOR_INLINE larmor_vec3 momentum_of(const larmor_batch *batch, size_t i)
{
    return larmor_vec(batch->state[LARMOR_CENTER_ALONG][i], batch->state[LARMOR_CENTER_ACROSS][i],
                      0);
}

/* dB/dt along the orbit of a point that moves at v. */
LARMOR_INLINE larmor_vec3 change_of(const struct local_field *field, larmor_vec3 v, size_t i)
{
    return larmor_add(larmor_get(&field->rate, i), center_slope(field, v, i));
}

LARMOR_INLINE double square(larmor_vec3 a)
{
    return larmor_dot(a, a);
}

LARMOR_INLINE double gradient_squared(const struct local_field *field, size_t i)
{
    return square(larmor_get(&field->slopes[0], i)) + square(larmor_get(&field->slopes[1], i)) +
           square(larmor_get(&field->slopes[2], i));
}

/* Tests the gyroradius, a jump of B within the step, and the rate at which B changes in time. */
LARMOR_KERNEL(examine_B,
              (const struct center *center, const larmor_batch *whole,
               const struct local_field *field, double h),
              (center, whole, field, h))
{
    const larmor_batch batch = *whole; /* a local copy, which no store can alias */
    const double inverse_c2 = batch.inverse_c2;
    const double unless_start = h == 0 ? HUGE_VAL : 0;
    double *warnings = batch.state[LARMOR_CENTER_WARNING];
    double *last_change = batch.state[STATE_B_CHANGE];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 u = momentum_of(&batch, i);
        const double ratio = larmor_gyroradius_ratio(B, larmor_get(&field->slopes[0], i),
                                                     larmor_get(&field->slopes[1], i),
                                                     larmor_get(&field->slopes[2], i), u.x, u.y);
        const double change = larmor_norm(change_of(field, larmor_get(batch.v, i), i));
        const double explained = LEAST_JUMP * larmor_norm(B) + unless_start +
                                 2 * fabs(h) * batch.pace[i] * larmor_max(change, last_change[i]);
        raise_if(warnings, i, ratio > LIMIT, WARNING_GYRORADIUS);
        raise_if(warnings, i,
                 square(larmor_subtract(B, larmor_get(center_last_B(&batch), i))) >
                     explained * explained,
                 WARNING_JUMP);
        larmor_set(center_last_B(&batch), i, B);
        last_change[i] = change;
    }
    LARMOR_FOR_EACH (i, center->time_dependent ? batch.count : 0) {
        const double size = square(larmor_get(&field->B, i));
        raise_if(warnings, i,
                 square(larmor_get(&field->rate, i)) *
                         (1 + inverse_c2 * square(momentum_of(&batch, i))) >
                     LIMIT * LIMIT * size * size,
                 WARNING_FAST_FIELD);
    }
}

/* Tests the E x B drift v_E. The neglected force along B is v_E . db/dt, and the forces that are
 * kept have the sizes E . b and u^2 |grad B|/|B|. The small terms in `speed` and `kept` are floors,
 * for a particle at rest or a uniform B. */
LARMOR_KERNEL(examine_drift,
              (const struct center *center, const larmor_batch *whole,
               const struct local_field *field),
              (center, whole, field))
{
    const larmor_batch batch = *whole;
    const struct center own = *center;
    double *warnings = batch.state[LARMOR_CENTER_WARNING];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const larmor_vec3 drift = center_drift(E, B);
        const larmor_vec3 u = momentum_of(&batch, i);
        const larmor_vec3 change = change_of(field, larmor_get(batch.v, i), i);
        const double speed = square(u) / (1 + batch.inverse_c2 * square(u)) + 1e-6 * square(drift);
        const double kept = fabs(larmor_dot(E, B)) + speed * sqrt(gradient_squared(field, i)) +
                            0.01 * sqrt(speed * square(larmor_get(&field->rate, i)));
        raise_if(warnings, i, square(drift) > own.fastest_drift * own.fastest_drift,
                 WARNING_FAST_DRIFT);
        raise_if(warnings, i, fabs(larmor_dot(drift, change)) > LIMIT * kept, WARNING_INERTIA);
    }
}

/* Near a minimum of B, the true forces along B are far below the sizes that examine_drift assumes.
 * So this integrates the neglected force over time, as far as it exceeds a tenth of the true
 * forces. */
LARMOR_KERNEL(examine_slip, (const larmor_batch *whole, const struct local_field *field, double h),
              (whole, field, h))
{
    const larmor_batch batch = *whole;
    double *warnings = batch.state[LARMOR_CENTER_WARNING];
    double *slip = batch.state[STATE_SLIP];
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const larmor_vec3 drift = center_drift(E, B);
        const larmor_vec3 u = momentum_of(&batch, i);
        const double gamma = larmor_gamma(u, batch.inverse_c2);
        const double left_out = gamma * fabs(larmor_dot(drift, change_of(field, drift, i)));
        const double mirror =
            u.y * u.y * larmor_dot(B, center_slope(field, B, i)) / (2 * gamma * square(B));
        const double excess = left_out - LIMIT * (fabs(larmor_dot(E, B)) + fabs(mirror));
        slip[i] = larmor_max(0, slip[i] + fabs(h) * batch.pace[i] * excess / larmor_norm(B));
        raise_if(warnings, i,
                 slip[i] > LEAST_SLIP * fabs(u.x) + LEAST_DRIFT * (u.y + larmor_norm(drift)),
                 WARNING_INERTIA);
    }
}

enum probed {
    OF_B,
    OF_E_ACROSS,
    OF_E_ALONG,
    PROBED
};

/* One probe. `way` leads from the centre to x[1], and back to x[0]. Across B it is a gyroradius, or
 * the drift's distance in a radian of gyration if that is more. Along B it is the particle's
 * distance in a radian. */
struct probe {
    larmor_vectors way, x[2], E[2], B[2];
    /* For each kind of probed field, three squares: of the part that the equations neglect, of its
     * limit, and of the amount that would displace the centre by the whole `way` in a radian. */
    larmor_scalars left_out[PROBED], limit[PROBED], unit[PROBED];
    larmor_scalars across_alone; /* 1 where the probe is across B alone, and else 0 */
    double pending; /* positive if any lane is past a limit, or has a STATE_STRAY other than 0 */
};

/* Places the probe. Each is about a golden angle further round the gyration than the last, or is
 * along B alone. In an electric field, a third of them are across B alone. */
LARMOR_KERNEL(place_probe,
              (const larmor_batch *whole, const struct local_field *field, struct probe *probe),
              (whole, field, probe))
{
    const larmor_batch batch = *whole;
    const double across_only = field->center->electric ? ACROSS_ONLY : HUGE_VAL;
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 u = momentum_of(&batch, i);
        const double inverse = 1 / larmor_norm(B);
        const double share = batch.state[STATE_STRAY][i] < 0 ? 0 : 1;
        const double p = batch.state[STATE_PHASE][i];
        const double q = 1 - p * p; /* p/q is the tangent of half the angle */
        const larmor_vec3 any =
            larmor_pick(fabs(B.x) > fabs(B.z), larmor_vec(-B.y, B.x, 0), larmor_vec(0, -B.z, B.y));
        const larmor_vec3 across = larmor_add_scaled(larmor_scale(q * q - p * p, any),
                                                     2 * p * q * inverse, larmor_cross(B, any));
        const double speed =
            share * sqrt(larmor_max(u.y * u.y, square(center_drift(larmor_get(&field->E, i), B))) /
                         square(across));
        const double across_alone = probe->across_alone[i] = p > across_only ? share : 0;
        const larmor_vec3 way = larmor_add_scaled(larmor_scale(speed * inverse, across),
                                                  (1 - across_alone) * u.x * inverse * inverse, B);
        larmor_set(&probe->way, i, way);
        larmor_set(&probe->x[0], i, larmor_subtract(larmor_get(batch.x, i), way));
        larmor_set(&probe->x[1], i, larmor_add(larmor_get(batch.x, i), way));
        const double next = p + share * (3 - sqrt(5.0));
        batch.state[STATE_PHASE][i] = next > 1 ? next - 2 : next;
    }
}

/* Half the difference between the probe's two sides. */
LARMOR_INLINE larmor_vec3 odd_part(const larmor_vectors *sides, size_t i)
{
    return larmor_scale(0.5, larmor_subtract(larmor_get(&sides[1], i), larmor_get(&sides[0], i)));
}

/* The mean of the probe's two sides, less the value at the centre. */
LARMOR_INLINE larmor_vec3 even_part(const larmor_vectors *sides, larmor_vec3 middle, size_t i)
{
    return larmor_subtract(
        larmor_scale(0.5, larmor_add(larmor_get(&sides[1], i), larmor_get(&sides[0], i))), middle);
}

/* The equations take B as linear across the probe. The even part, over |B|, is the square of the
 * gyroradius over the field's scale. For a wave whose phase changes by 0.7 radians along `way`, the
 * odd part differs from the gradient by 8%. So a resonant wave, which has 1 radian along B, is
 * detected at any pitch angle up to 55 degrees. */
LARMOR_KERNEL(examine_probe_of_B,
              (const larmor_batch *batch, const struct local_field *field, struct probe *probe),
              (batch, field, probe))
{
    double *warnings = batch->state[LARMOR_CENTER_WARNING];
    const double *stray = batch->state[STATE_STRAY];
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 way = larmor_get(&probe->way, i);
        const double even = square(even_part(probe->B, B, i));
        const double missed =
            square(larmor_subtract(odd_part(probe->B, i), center_slope(field, way, i)));
        const double allowed =
            MOST_MISSED * MOST_MISSED * (square(way) * gradient_squared(field, i) + even) +
            LEAST_RIPPLE * LEAST_RIPPLE * square(B);
        raise_if(warnings, i, even > MOST_B_BEND * square(B), WARNING_NARROW_B);
        probe->left_out[OF_B][i] = missed;
        probe->limit[OF_B][i] = allowed;
        probe->unit[OF_B][i] = square(B);
        most[i_lane] = larmor_max(most[i_lane], larmor_max(fabs(stray[i]), missed - allowed));
    }
    probe->pending = larmor_largest(most);
}

/* Tests E across B. Its slope (the odd part) deforms the gyration, and its curvature (the even
 * part) makes its mean over a gyration differ from E at the centre. The limit on the curvature is
 * 2%, as for a wave of 0.2 radians along `way`. */
LARMOR_KERNEL(examine_probe_of_E,
              (const larmor_batch *batch, const struct local_field *field, struct probe *probe),
              (batch, field, probe))
{
    double *warnings = batch->state[LARMOR_CENTER_WARNING];
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const double speed = square(larmor_get(&probe->way, i)) * square(B);
        const double slope = square(center_drift(odd_part(probe->E, i), B));
        const double bend = square(center_drift(even_part(probe->E, E, i), B));
        const double size =
            square(center_drift(E, B)) + 25 * slope + 1e6 * LEAST_DRIFT * LEAST_DRIFT * speed;
        raise_if(warnings, i, slope > LIMIT * LIMIT * speed, WARNING_NARROW_E);
        probe->left_out[OF_E_ACROSS][i] = bend;
        probe->limit[OF_E_ACROSS][i] = MOST_E_BEND * size;
        probe->unit[OF_E_ACROSS][i] = speed;
        most[i_lane] = larmor_max(most[i_lane], bend - MOST_E_BEND * size);
    }
    probe->pending = larmor_max(probe->pending, larmor_largest(most));
}

/* Tests the curvature of E along B, which a particle feels as a mean over its gyration. Each E is
 * projected on the B at its own place, since curved field lines may still be equipotentials. The
 * neglected part counts three times, because only a third of the probes measure it. */
LARMOR_KERNEL(examine_E_along,
              (const larmor_batch *batch, const struct local_field *field, struct probe *probe),
              (batch, field, probe))
{
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 E = larmor_get(&field->E, i);
        const double along = larmor_dot(E, B);
        const double bend = (larmor_dot(larmor_get(&probe->E[0], i), larmor_get(&probe->B[0], i)) +
                             larmor_dot(larmor_get(&probe->E[1], i), larmor_get(&probe->B[1], i))) /
                                2 -
                            along;
        const double unit = square(momentum_of(batch, i)) * square(B) * square(B);
        probe->left_out[OF_E_ALONG][i] = probe->across_alone[i] * bend * bend;
        probe->limit[OF_E_ALONG][i] =
            MOST_E_BEND * along * along + 1e-6 * square(E) * square(B) + DBL_MIN;
        probe->unit[OF_E_ALONG][i] = unit / 9;
        most[i_lane] =
            larmor_max(most[i_lane], probe->left_out[OF_E_ALONG][i] - probe->limit[OF_E_ALONG][i]);
    }
    probe->pending = larmor_max(probe->pending, larmor_largest(most));
}

/* The neglected part beyond its limit, as a fraction of `way` for each radian. It is negative
 * within the limit, and where the field is NaN. */
static double excess_of(const struct probe *probe, enum probed k, size_t i)
{
    return larmor_max(-1, (sqrt(probe->left_out[k][i]) - sqrt(probe->limit[k][i])) /
                              sqrt(probe->unit[k][i]));
}

/* Only a probe across B alone measures the curvature of E along B. */
static double along_excess(const struct probe *probe, size_t i)
{
    return probe->across_alone[i] > 0 ? excess_of(probe, OF_E_ALONG, i) : -1;
}

/* Fine structure along B can scatter the particle, so it warns at once. Fine structure across B
 * only changes the drift, so it warns when the displacement has added up, and not for a short stay
 * in a tokamak's pedestal. To tell them apart, a probe that finds an excess is followed by one
 * along B alone, and therefore counts for two steps. */
static void judge_excess(const struct center *center, const larmor_batch *batch,
                         const struct local_field *field, const struct probe *probe, double h)
{
    double *warnings = batch->state[LARMOR_CENTER_WARNING];
    double *stray = batch->state[STATE_STRAY];
    for (size_t i = 0; i < batch->count; i++) {
        if (!center->electric && stray[i] == 0 && probe->left_out[OF_B][i] < probe->limit[OF_B][i])
            continue;
        const double of_B = excess_of(probe, OF_B, i);
        const double of_E =
            center->electric ? larmor_max(excess_of(probe, OF_E_ACROSS, i), along_excess(probe, i))
                             : -1;
        const double excess = larmor_max(of_B, of_E);
        const double angle = fabs(h) * batch->pace[i] * larmor_norm(larmor_get(&field->B, i)) /
                             larmor_gamma(momentum_of(batch, i), batch->inverse_c2);
        const double sum = larmor_max(0, stray[i] + angle * (excess > 0 ? 2 : 1) * excess);
        raise_if(warnings, i, excess > 0 && (stray[i] < 0 || sum > MOST_STRAY),
                 of_B == excess ? WARNING_NARROW_B : WARNING_NARROW_E);
        stray[i] = stray[i] < 0 ? -stray[i] : excess > 0 ? -(sum + DBL_MIN) : sum;
    }
}

static void examine_probe(const struct center *center, const larmor_batch *batch,
                          const struct local_field *field, double t, double h)
{
    struct probe probe;
    place_probe(batch->isa, batch, field, &probe);
    for (size_t k = 0; k < 2; k++)
        batch->probe(batch, t, NULL, &probe.x[k], center->electric ? &probe.E[k] : NULL,
                     &probe.B[k]);
    examine_probe_of_B(batch->isa, batch, field, &probe);
    if (center->electric) {
        examine_probe_of_E(batch->isa, batch, field, &probe);
        examine_E_along(batch->isa, batch, field, &probe);
    }
    if (probe.pending > 0)
        judge_excess(center, batch, field, &probe, h);
}

LARMOR_KERNEL(scale_delays, (size_t count, const double *delay, double factor, double *later),
              (count, delay, factor, later))
{
    LARMOR_FOR_EACH (i, count)
        later[i] = factor * delay[i];
}

/* Tests how fast E changes in time. The square of its frequency is its second derivative over its
 * amplitude. The amplitude is taken over several gyrations, so that a zero crossing gives no false
 * alarm. `seen` has E at -1, 1, -FAR_DELAYS and FAR_DELAYS delays from now. */
LARMOR_KERNEL(examine_frequency,
              (const larmor_batch *whole, const struct local_field *field,
               const larmor_vectors *seen),
              (whole, field, seen))
{
    const larmor_batch batch = *whole;
    const double inverse_c2 = batch.inverse_c2;
    double *warnings = batch.state[LARMOR_CENTER_WARNING];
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
        raise_if(warnings, i, square(bend) > angle * angle * size * square(B), WARNING_FAST_FIELD);
    }
}

void center_examine_start(const struct center *center, const larmor_batch *batch,
                          const struct local_field *field)
{
    examine_B(batch->isa, center, batch, field, 0);
}

LARMOR_KERNEL(note_change, (const larmor_batch *batch, const struct local_field *field),
              (batch, field))
{
    double *last_change = batch->state[STATE_B_CHANGE];
    LARMOR_FOR_EACH (i, batch->count) {
        last_change[i] =
            larmor_max(last_change[i], larmor_norm(change_of(field, larmor_get(batch->v, i), i)));
        larmor_set(center_last_B(batch), i, larmor_get(&field->B, i));
    }
}

void center_note_change(const larmor_batch *batch, const struct local_field *field)
{
    note_change(batch->isa, batch, field);
}

void center_examine(const struct center *center, const larmor_batch *batch,
                    const struct local_field *field, double t, double h)
{
    examine_B(batch->isa, center, batch, field, h);
    for (int n = 0; n < (h == 0 ? FIRST_PROBES : 1); n++)
        examine_probe(center, batch, field, t, h);
    if (!center->electric)
        return;
    examine_drift(batch->isa, center, batch, field);
    examine_slip(batch->isa, batch, field, h);
    if (!center->time_dependent)
        return;
    larmor_vectors seen[4];
    larmor_scalars values;
    for (size_t k = 0; k < 4; k++) {
        scale_delays(batch->isa, batch->count, field->delay,
                     (k % 2 ? 1 : -1) * (k < 2 ? 1 : FAR_DELAYS), values);
        batch->probe(batch, t, values, batch->x, &seen[k], NULL);
    }
    examine_frequency(batch->isa, batch, field, seen);
}
