/* Corrects a guiding centre's energy H by one step of Newton's method, whose multiplier is s:
 *
 *     u += s dH/du      X += s tau^2 (b . grad H) b
 *
 * Mostly this changes u. At a bounce, where dH/du vanishes, it moves the centre along B, and so
 * never off its field line. The time tau is a few steps. The field at the new place follows from
 * its gradient, so nothing is evaluated. */
#include "center.h"

#include <float.h>

#define STEPS_IN_TAU 4
/* The limit on |s|. On an orbit that hardly bounces both derivatives are small, and the rest of the
 * error is left for later steps. */
#define MOST_SHARE 0.01

LARMOR_INLINE double energy_of(const larmor_batch *batch, const struct local_field *field, size_t i,
                               double *gamma)
{
    const double u = batch->state[LARMOR_CENTER_ALONG][i];
    const double square =
        u * u + 2 * batch->state[STATE_MOMENT][i] * larmor_norm(larmor_get(&field->B, i));
    *gamma = sqrt(1 + batch->inverse_c2 * square);
    return square / (1 + *gamma) + field->U[i];
}

LARMOR_KERNEL(note_energy, (const larmor_batch *whole, const struct local_field *field),
              (whole, field))
{
    const larmor_batch batch = *whole; /* a local copy, which no store can alias */
    LARMOR_FOR_EACH (i, batch.count) {
        double gamma = 1;
        batch.state[STATE_ENERGY][i] = energy_of(&batch, field, i, &gamma);
    }
}

void center_note_energy(const larmor_batch *batch, const struct local_field *field)
{
    if (field->center->keeps_energy)
        note_energy(batch->isa, batch, field);
}

LARMOR_KERNEL(restore_energy, (const larmor_batch *whole, struct local_field *field, double h),
              (whole, field, h))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        double gamma = 1;
        const double missing = batch.state[STATE_ENERGY][i] - energy_of(&batch, field, i, &gamma);
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 b = larmor_scale(1 / larmor_norm(B), B);
        const larmor_vec3 change = center_slope(field, b, i);
        const double by_u = batch.state[LARMOR_CENTER_ALONG][i] / gamma;
        const double by_place = batch.state[STATE_MOMENT][i] / gamma * larmor_dot(b, change) -
                                larmor_dot(larmor_get(&field->E, i), b);
        const double tau = STEPS_IN_TAU * h * batch.pace[i];
        const double wanted = missing / (by_u * by_u + tau * by_place * tau * by_place + DBL_MIN);
        const double s = copysign(-larmor_max(-MOST_SHARE, -fabs(wanted)), wanted);
        const double length = s * tau * tau * by_place;
        batch.state[LARMOR_CENTER_ALONG][i] += s * by_u;
        larmor_set(batch.x, i, larmor_add_scaled(larmor_get(batch.x, i), length, b));
        larmor_set(&field->B, i, larmor_add_scaled(B, length, change));
    }
}

void center_restore_energy(const larmor_batch *batch, struct local_field *field, double h)
{
    restore_energy(batch->isa, batch, field, h);
}
