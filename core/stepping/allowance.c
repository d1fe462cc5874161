/* Compares each step's estimated error with the tolerance. The error of v is relative to the speed,
 * or to the velocity that an interaction's force adds in the step if that is larger. The error of x
 * is relative to the distance covered in the step. So neither depends on the units or the origin.
 * Three more rules serve fields that are not smooth and particles that hardly move:
 *
 * - An error that the rounding of x, v, t or the force can explain is not counted.
 *
 * - A jump of the field is crossed in the shortest step that t can resolve, provided that the error
 *   of v is then below UNAVOIDABLE_ERROR.
 *
 * - A step may not skip a feature that the field has declared: it stays within the field's `reach`,
 *   and crosses at most one edge between pieces. A particle's first step stays in the domain. */
#include "stepping/allowance.h"

#include "stepping/hidden_pieces.h"
#include "stepping/near_rest.h"
#include "stepping/rough_power.h"
#include "stepping/thin_features.h"

#include <larmor/kernel.h>

#define ROUNDINGS 16 /* units of round-off that the arithmetic of one step may accumulate */
/* A first step shorter than this share of the longest step may leave the domain, since the particle
 * then starts on the very edge. */
#define ON_THE_EDGE 1e-9
#define LEAST_RATIO 1e-100 /* keeps an error of zero within the range of rough_power */
/* A step that has passed over a piece is allowed at most this share of its length, even with the
 * lenience, so that it is sure to be rejected. */
#define SURELY_REJECTED 0.9

/* The error over the allowed error. An error below the round-off would not fall with the step, so
 * its ratio is capped at `idle`, which lets the step grow slowly. */
LARMOR_INLINE double ratio_of(double error, double allowed, double round_off, double idle)
{
    const double ratio = error / (allowed + round_off + DBL_MIN);
    return error < round_off ? smaller(ratio, idle) : ratio;
}

/* Leaves in `ratio` the larger of each lane's errors of x and v, over what is allowed.
 *
 * Rounding x and t displaces a step by some share of its length, so that share of the force's
 * change over the step is uncertain, and is excused. Near a singularity this would excuse any
 * error, so it is capped at UNAVOIDABLE_ERROR for a particle that moves by more than round-off. A
 * force that rises from zero, as 1 - cos t does, has the absolute round-off of its later size,
 * CONTROL_FORCE.
 *
 * In a time-dependent field, `ratio` holds on entry the share of the change of E that is due to the
 * change of position. */
LARMOR_INLINE void weigh_errors(const struct control *control, const struct pack *pack,
                                const struct step_results *results, bool relativistic,
                                double *ratio)
{
    const struct control own = *control;
    const size_t slot = pack->particles->layout.control;
    const double *trial_impulse = pack->entries[pack->particles->layout.trial_impulse];
    const double *pushed = pack->entries[pack->particles->layout.pushed];
    const double forced = pack->particles->layout.pushed ? 1 : 0;
    const double time_grain = pack->field.sum->timed ? DBL_EPSILON : 0;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double h = pack->pace[i];
        const larmor_vec3 before = larmor_get(pack_vectors(pack->saved, RECORD_V), i);
        const larmor_vec3 after = larmor_get(pack->batch.v, i);
        const double square = (larmor_dot(before, before) + larmor_dot(after, after)) / 2;
        const double u = larmor_max(sqrt(square), forced * h * pushed[i]);
        const double speed = relativistic ? sqrt(square / (1 + pack->inverse_c2 * square)) : u;
        const double grain = DBL_EPSILON * larmor_norm(larmor_get(pack->batch.x, i));
        const double moved = pack_change_of(pack, RECORD_X, i);
        const double impulse = 2 * h *
                               (pack_change_of(pack, slot + CONTROL_E, i) +
                                speed * pack_change_of(pack, slot + CONTROL_B, i));
        const double rate = 1 / h;
        const double by_place = time_grain > 0 ? ratio[i] : 1;
        const double shifted = smaller(by_place * impulse * smaller(1, grain / (moved + DBL_MIN)),
                                       ROUNDINGS * grain * rate) +
                               impulse * time_grain * fabs(pack->origin[i]) * rate;
        const double unavoidable = UNAVOIDABLE_ERROR * larmor_max(u, trial_impulse[i]);
        const double rounded =
            ROUNDINGS * DBL_EPSILON * h * pack->entries[slot + CONTROL_FORCE][i] +
            (moved > ROUNDINGS * grain ? smaller(shifted, unavoidable) : shifted);
        const bool shortest = control_is_shortest(&own, pack, i);
        const double of_v =
            ratio_of(results->error_v[i], own.per_step * u,
                     own.round_off * u + (shortest ? unavoidable : rounded), own.idle);
        const double of_x = ratio_of(
            results->error_x[i], own.per_path * speed * h,
            shortest ? HUGE_VAL : ROUNDINGS * grain + (own.round_off * speed + rounded) * h,
            own.idle);
        ratio[i] = larmor_max(larmor_max(of_v, of_x), LEAST_RATIO) + 0 * of_x; /* NaN stays NaN */
    }
}

LARMOR_KERNEL(find_ratios,
              (const struct control *control, const struct pack *pack,
               const struct step_results *results, double *ratio),
              (control, pack, results, ratio))
{
    if (pack->inverse_c2 > 0)
        weigh_errors(control, pack, results, true, ratio);
    else
        weigh_errors(control, pack, results, false, ratio);
}

LARMOR_KERNEL(find_lengths, (const struct pack *pack, double exponent, double *values),
              (pack, exponent, values))
{
    LARMOR_FOR_EACH (i, pack->batch.count)
        values[i] = pack->pace[i] * rough_power(values[i], -exponent);
}

LARMOR_KERNEL(void_broken_steps, (const struct pack *pack, double *allowed), (pack, allowed))
{
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double length = allowed[i];
        allowed[i] = pack_step_is_whole(pack, i) ? length : (double)NAN;
    }
}

static void keep_within_reach(const struct pack *pack, double *allowed)
{
    larmor_scalars share;
    const struct field_query start = {pack->batch.count, pack->field.start,
                                      pack_vectors(pack->saved, RECORD_X), NULL, pack->origin};
    (void)thin_find_shares(pack->field.sum, &start, pack->batch.x, share);
    for (size_t lane = 0; lane < pack->live; lane++)
        allowed[lane] = smaller(allowed[lane], share[lane] * pack->pace[lane]);
}

/* Shortens a step that meets the tolerance but has passed over a whole piece of the field, so that
 * the next attempt ends in the middle of that piece. */
static void enter_hidden_pieces(const struct control *control, const struct pack *pack,
                                const struct step_results *results, double *allowed)
{
    for (size_t lane = 0; lane < pack->live; lane++) {
        if (!(results->crossed[lane] > 0 && pack->pace[lane] <= control->lenience * allowed[lane]))
            continue;
        const double share = hidden_piece_find(pack, lane, control->direction,
                                               control_least_step(control, pack->origin[lane]));
        if (share < 1)
            allowed[lane] =
                smaller(SAFETY * share, SURELY_REJECTED / control->lenience) * pack->pace[lane];
    }
}

/* Rejects a first step that leaves the domain. Its length is only a guess, and the field outside is
 * extrapolated, so its error estimate means nothing. */
static void keep_first_inside(const struct control *control, const struct pack *pack,
                              double *allowed)
{
    const double *steps = pack->entries[pack->particles->layout.control + CONTROL_STEP_COUNT];
    const double least = ON_THE_EDGE * smaller(control->accuracy.max_step, control->span);
    for (size_t lane = 0; lane < pack->live; lane++)
        if (pack->marks[lane] && steps[lane] == 0 && pack->pace[lane] > least &&
            !control_is_shortest(control, pack, lane))
            allowed[lane] = 0;
}

void allowance_find(const struct control *control, const struct pack *pack,
                    const struct step_results *results, double *allowed)
{
    if (pack->field.sum->timed)
        near_rest_find_shares(pack, control->direction, allowed);
    else
        memset(allowed, 0, pack->batch.count * sizeof *allowed);
    find_ratios(pack->batch.isa, control, pack, results, allowed);
    find_lengths(pack->batch.isa, pack, control->exponent, allowed);
    if (pack->field.sum->bounded)
        keep_first_inside(control, pack, allowed);
    if (pack->field.sum->thin)
        keep_within_reach(pack, allowed);
    if (pack->field.sum->pieced)
        enter_hidden_pieces(control, pack, results, allowed);
    void_broken_steps(pack->batch.isa, pack, allowed);
}
