/* Samples the watched quantities at a few evenly spaced places of each lane's step.
 *
 * A quantity is assumed to go beyond the sampled values by no more than their range, which holds at
 * a kink too. But if its samples differ by more than a factor 2, it may have a spike of any
 * height. */
#include "events/screen.h"

/* A quantity changes steadily if the ratio of any two consecutive changes is between this and its
 * inverse. Near a peak the ratio is below 1/3. */
#define STEADY 0.75
#define NOISE (64 * DBL_EPSILON)

struct steps {
    const struct pack *pack;
    const double *t, *h;
    size_t looks;
    larmor_vectors v[2], a[2]; /* dx/dt and du/dt at the two ends, where those are interpolated */
};

LARMOR_KERNEL(find_velocities,
              (const struct pack *pack, larmor_scalars *entries, larmor_vectors *v),
              (pack, entries, v))
{
    const double inverse_c2 = pack->inverse_c2;
    LARMOR_FOR_EACH (i, pack->batch.count)
        larmor_set(v, i, larmor_get(pack_vectors(entries, RECORD_V), i));
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? pack->batch.count : 0)
        larmor_set(v, i,
                   larmor_scale(1 / larmor_gamma(larmor_get(v, i), inverse_c2), larmor_get(v, i)));
    for (size_t i = 0; pack->particles->layout.stretch && i < pack->batch.count; i++)
        larmor_set(v, i, pack_velocity(pack, entries, i));
}

/* a = E + v x B, where `field` holds E and then B. `factor` is q/m, or NULL if the fields include
 * it. */
LARMOR_KERNEL(accelerate,
              (size_t count, const double *factor, const larmor_vectors *field,
               const larmor_vectors *v, larmor_vectors *a),
              (count, factor, field, v, a))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(a, i,
                   larmor_add(larmor_get(&field[0], i),
                              larmor_cross(larmor_get(v, i), larmor_get(&field[1], i))));
    LARMOR_FOR_EACH (i, factor ? count : 0)
        larmor_set(a, i, vector_with_charge(factor[i], larmor_get(a, i)));
}

/* Infers du/dt at the start from that at the end, by taking u to be a parabola in time. */
LARMOR_KERNEL(infer_first, (struct steps * steps), (steps))
{
    const larmor_vectors *u[] = {pack_vectors(steps->pack->saved, RECORD_V), steps->pack->batch.v};
    const double *h = steps->h;
    LARMOR_FOR_EACH (i, steps->pack->batch.count)
        larmor_set(&steps->a[0], i,
                   larmor_subtract(larmor_scale(2 / h[i], larmor_subtract(larmor_get(u[1], i),
                                                                          larmor_get(u[0], i))),
                                   larmor_get(&steps->a[1], i)));
}

/* Under a tolerance the records hold E and B at both ends. A fixed step is short, so evaluating
 * them at its end is enough. */
static void find_accelerations(const struct watch *watch, struct steps *steps)
{
    const struct pack *pack = steps->pack;
    const size_t count = pack->batch.count;
    const larmor_isa isa = pack->batch.isa;
    for (int k = 0; watch->adaptive && k < 2; k++)
        accelerate(isa, count, NULL,
                   pack_vectors(k ? pack->entries : pack->saved,
                                pack->particles->layout.control + CONTROL_E),
                   &steps->v[k], &steps->a[k]);
    if (watch->adaptive)
        return;
    struct field_sum *sum = watch->evaluation->sum;
    larmor_vectors field[2];
    larmor_scalars U;
    larmor_scalars times;
    _Alignas(larmor_scalars) larmor_marks ignored[LARMOR_BATCH] = {0};
    for (size_t i = 0; sum->timed && i < count; i++)
        times[i] = steps->t[i] + steps->h[i];
    const struct field_query at = {count, *steps->t, pack->batch.x, ignored,
                                   sum->timed ? times : NULL};
    field_sum_evaluate(sum, PART_ELECTRIC, &at, U, &field[0]);
    field_sum_evaluate(sum, PART_MAGNETIC, &at, NULL, &field[1]);
    accelerate(isa, count, pack->field.charge_to_mass, field, &steps->v[1], &steps->a[1]);
    infer_first(isa, steps);
}

/* Evaluates at s the Hermite cubic of the vector at `entry`, whose derivatives at the step's ends
 * are `rate`. */
LARMOR_KERNEL(interpolate,
              (const struct steps *steps, size_t entry, const larmor_vectors *rate, double s,
               larmor_vectors *out),
              (steps, entry, rate, s, out))
{
    const larmor_vectors *first = pack_vectors(steps->pack->saved, entry);
    const larmor_vectors *last = pack_vectors(steps->pack->entries, entry);
    const double *h = steps->h;
    const double share = s * s * (3 - 2 * s);
    LARMOR_FOR_EACH (i, steps->pack->batch.count) {
        const larmor_vec3 start = larmor_get(first, i);
        const larmor_vec3 bend = larmor_add_scaled(larmor_scale(1 - s, larmor_get(&rate[0], i)), -s,
                                                   larmor_get(&rate[1], i));
        larmor_set(out, i,
                   larmor_add_scaled(
                       larmor_add_scaled(start, share, larmor_subtract(larmor_get(last, i), start)),
                       s * (1 - s) * h[i], bend));
    }
}

LARMOR_KERNEL(find_times, (const struct steps *steps, double s, double *times), (steps, s, times))
{
    const double *t = steps->t;
    const double *h = steps->h;
    LARMOR_FOR_EACH (i, steps->pack->batch.count)
        times[i] = t[i] + s * h[i];
}

static void take_parts(struct watch *watch, const struct steps *steps, double s)
{
    const struct pack *pack = steps->pack;
    struct pack *parts = watch->parts;
    pack_borrow_all(parts, pack, pack->saved);
    for (size_t lane = 0; lane < pack->live; lane++) {
        parts->origin[lane] = steps->t[lane];
        parts->pace[lane] = s * fabs(steps->h[lane]);
    }
    stepper_advance(watch->stepper, parts);
    watch_take_lanes(watch, parts, parts->entries, parts->entries);
}

/* For the count of turns: negative once a lane has moved, in x and y, by more than half its
 * distance from the z axis. The angle between the step's ends may then miss a turn. */
LARMOR_KERNEL(find_leeway, (const struct pack *pack, const larmor_vectors *x, double *out),
              (pack, x, out))
{
    const larmor_vectors *first = pack_vectors(pack->saved, RECORD_X);
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double dx = x->x[i] - first->x[i];
        const double dy = x->y[i] - first->y[i];
        out[i] = first->x[i] * first->x[i] + first->y[i] * first->y[i] - 4 * (dx * dx + dy * dy);
    }
}

/* Gives each guiding centre the speed that its energy allows at its interpolated position. That
 * spares the method a part of a step. */
static void infer_speeds(const struct watch *watch, const struct pack *pack, double s)
{
    struct states *states = &watch->evaluation->states;
    const double *before = pack->saved[RECORD_ENERGY];
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
    field_sum_evaluate(
        watch->evaluation->sum, PART_POTENTIAL,
        &(struct field_query){pack->batch.count, pack->field.start, &states->x, outside, NULL}, U,
        NULL);
    for (size_t i = 0; i < pack->batch.count; i++) {
        const double energy = before[i] + s * (pack->entries[RECORD_ENERGY][i] - before[i]);
        const double kinetic = larmor_max(0, energy - pack->field.charge_to_mass[i] * U[i]);
        states->along[i] =
            outside[i] ? (double)NAN : sqrt(kinetic * (2 + pack->batch.inverse_c2 * kinetic));
        states->across[i] = 0;
    }
}

static bool takes_parts(const struct watch *watch)
{
    return watch->needs_method && !watch->screens_by_energy;
}

static void evaluate_at(struct watch *watch, const struct steps *steps, double s)
{
    const struct pack *pack = steps->pack;
    const larmor_isa isa = pack->batch.isa;
    struct states *states = &watch->evaluation->states;
    const bool inner = s > 0 && s < 1;
    if (inner && takes_parts(watch)) {
        take_parts(watch, steps, s);
    } else {
        watch_take_lanes(watch, pack, s > 0 ? pack->entries : pack->saved, pack->saved);
        if (inner)
            interpolate(isa, steps, RECORD_X, steps->v, s, &states->x);
        if (inner && watch->screens_by_energy)
            infer_speeds(watch, pack, s);
        else if (inner && watch->catalog->for_steps.needs & NEEDS_MOTION)
            interpolate(isa, steps, RECORD_V, steps->a, s, &states->v);
    }
    find_times(isa, steps, s, states->t);
    watch_evaluate(watch, pack, false);
}

static void look(struct watch *watch, const struct steps *steps, size_t n, double s)
{
    const struct pack *pack = steps->pack;
    evaluate_at(watch, steps, s);
    for (struct watched *watched = watch->watched; watched < watch->watched + watch->count;
         watched++) {
        if (watched_is(watched, ORIGIN_TURNS))
            find_leeway(pack->batch.isa, pack, &watch->evaluation->states.x, watched->seen[n]);
        else
            memcpy(watched->seen[n], evaluation_of(watch->evaluation, watched->quantity),
                   pack->batch.count * sizeof(double));
    }
}

/* For each lane's step: first the range of a quantity's samples, and after widen_bounds the bounds
 * on its margin. */
struct bounds {
    larmor_scalars low, high;
    larmor_scalars steady;  /* 1 if the quantity changes steadily, and else 0 */
    larmor_scalars defined; /* the number of samples that are not NaN */
};

LARMOR_KERNEL(find_bounds,
              (size_t count, size_t looks, const struct watched *watched, struct bounds *bounds),
              (count, looks, watched, bounds))
{
    const larmor_scalars *seen = watched->seen;
    LARMOR_FOR_EACH (i, count) {
        bounds->low[i] = HUGE_VAL;
        bounds->high[i] = -HUGE_VAL;
        bounds->steady[i] = 1;
        bounds->defined[i] = 0;
    }
    for (size_t n = 0; n < looks; n++) {
        LARMOR_FOR_EACH (i, count) {
            const double here = seen[n][i];
            bounds->low[i] = here < bounds->low[i] ? here : bounds->low[i];
            bounds->high[i] = larmor_max(bounds->high[i], here);
            bounds->defined[i] += here <= HUGE_VAL ? 1 : 0;
        }
    }
    for (size_t n = 2; n < looks; n++) {
        LARMOR_FOR_EACH (i, count) {
            const double ratio = (seen[n][i] - seen[n - 1][i]) / (seen[n - 1][i] - seen[n - 2][i]);
            bounds->steady[i] = ((ratio > STEADY) & (ratio < 1 / STEADY)) ? bounds->steady[i] : 0;
        }
    }
}

/* Turns the range of a quantity's samples into bounds on its margin over the whole step. */
LARMOR_KERNEL(widen_bounds, (size_t count, double sign, const double *value, struct bounds *bounds),
              (count, sign, value, bounds))
{
    LARMOR_FOR_EACH (i, count) {
        const double low = bounds->low[i];
        const double high = bounds->high[i];
        const double spread = high - low < HUGE_VAL ? high - low : 0;
        const double least = ((high < 0) & (low < 2 * high)) ? -HUGE_VAL : low - spread;
        const double most = ((low > 0) & (high > 2 * low)) ? HUGE_VAL : high + spread;
        bounds->low[i] = sign > 0 ? value[i] - most : least - value[i];
        bounds->high[i] = sign > 0 ? value[i] - least : most - value[i];
    }
}

/* Returns each lane's threshold, which for an extreme is the extreme so far. The samples of an
 * angle that wraps are replaced by their differences from the threshold, between -pi and pi, and
 * the threshold by 0. */
static const double *take_values(const struct steps *steps, struct watched *watched, double *room)
{
    const struct pack *pack = steps->pack;
    if (watched->use == FOR_HISTORY && watched->sign != 0)
        return pack->saved[pack->particles->layout.kept + watched->index];
    const bool wraps = watched->quantity->properties & WRAPS && watched->use == FOR_SECTION;
    for (size_t i = 0; i < pack->batch.count; i++)
        room[i] = wraps ? 0 : watched->value;
    for (size_t n = 0; wraps && n < steps->looks; n++)
        for (size_t i = 0; i < pack->batch.count; i++)
            watched->seen[n][i] = remainder(watched->seen[n][i] - watched->value, 2 * M_PI);
    return room;
}

/* Whether lane i's step must be searched. A new extreme needs no search if the quantity moves
 * steadily outward up to the step's end, since the extreme is then at the end. */
static bool is_near(const struct steps *steps, const struct watched *watched,
                    const struct bounds *bounds, size_t i, double noise)
{
    if (watched->sign == 0)
        return bounds->low[i] < 0;
    if (watched->use != FOR_HISTORY)
        return bounds->low[i] < noise && (watched->use == FOR_STOP || bounds->high[i] >= -noise);
    const double last = watched->sign * watched->seen[steps->looks - 1][i];
    return bounds->low[i] < -noise &&
           !(bounds->steady[i] > 0 && last > watched->sign * watched->seen[0][i] &&
             last >= watched->sign * watched->seen[NEAR_END][i]);
}

static bool judge_reversals(struct watch *watch, const struct steps *steps, struct watched *watched)
{
    const struct pack *pack = steps->pack;
    const double *tally = pack->saved[pack->particles->layout.kept + watched->index];
    bool any = false;
    for (size_t i = 0; i < pack->live; i++) {
        watched->near[i] = false;
        for (size_t n = 0; n < steps->looks; n++)
            watched->near[i] |=
                tally[i] == 0 ? fabs(watched->seen[n][i]) > 0 : tally[i] * watched->seen[n][i] < 0;
        any |= watch->wanted[i] |= watched->near[i];
    }
    return any;
}

static bool judge_values(struct watch *watch, const struct steps *steps, struct watched *watched)
{
    const struct pack *pack = steps->pack;
    const double looks = (double)steps->looks;
    struct bounds bounds;
    larmor_scalars room;
    const double *value = take_values(steps, watched, room);
    bool any = false;
    find_bounds(pack->batch.isa, pack->batch.count, steps->looks, watched, &bounds);
    widen_bounds(pack->batch.isa, pack->batch.count, watched->sign, value, &bounds);
    /* NOLINTBEGIN(clang-analyzer-core.*): it loses track of a batch's count */
    for (size_t i = 0; i < pack->live; i++) {
        const double noise = NOISE * fabs(value[i]);
        watched->near[i] = false;
        if (bounds.low[i] > noise && bounds.defined[i] == looks)
            continue;
        if (bounds.defined[i] > 0)
            watched->near[i] =
                bounds.defined[i] < looks || is_near(steps, watched, &bounds, i, noise);
        else if (watched->use != FOR_HISTORY && !watch->undefined[i])
            watch->undefined[i] = watched->index + 1;
        any |= watch->wanted[i] |= watched->near[i] || watch->undefined[i];
    }
    /* NOLINTEND(clang-analyzer-core.*) */
    return any;
}

/* Sets `near` for one quantity. One that depends on a history is also near wherever that history
 * may change. */
static bool judge(struct watch *watch, const struct steps *steps, struct watched *watched)
{
    const struct pack *pack = steps->pack;
    bool any = false;
    if (watched_is(watched, ORIGIN_REVERSALS))
        any = judge_reversals(watch, steps, watched);
    else if (watched_is(watched, ORIGIN_WINDING) || watched_is(watched, ORIGIN_AT_REVERSAL))
        memset(watched->near, 0, sizeof watched->near);
    else
        any = judge_values(watch, steps, watched);
    for (const struct watched *history = watch->watched;
         history < watched && history->use == FOR_HISTORY; history++)
        for (size_t i = 0; watched->histories >> history->index & 1 && i < pack->live; i++)
            watched->near[i] |= history->near[i];
    return any;
}

bool screen_step(struct watch *watch, const struct pack *pack, const double *t, const double *h)
{
    struct steps steps;
    steps.pack = pack;
    steps.t = t;
    steps.h = h;
    /* A particle's step under a tolerance may turn through several radians. */
    steps.looks = watch->adaptive && pack->traced->is_particle ? MOST_LOOKS_IN_STEP : 3;
    watch->orbit = NULL;
    memset(watch->wanted, 0, sizeof watch->wanted);
    memset(watch->undefined, 0, pack->live * sizeof *watch->undefined);
    for (int k = 0; !takes_parts(watch) && k < 2; k++)
        find_velocities(pack->batch.isa, pack, k ? pack->entries : pack->saved, &steps.v[k]);
    if (!watch->needs_method && watch->catalog->for_steps.needs & NEEDS_MOTION)
        find_accelerations(watch, &steps);
    if (watch->has_extremes)
        look(watch, &steps, NEAR_END, 1 - JUST_INSIDE);
    for (size_t n = 0; n < steps.looks; n++)
        look(watch, &steps, n, (double)n / (double)(steps.looks - 1));
    for (size_t k = 0; k < watch->histories; k++) {
        const size_t index = watch->watched[k].index;
        memcpy(watch->next[index], evaluation_of(watch->evaluation, watch->catalog->kept[index]),
               pack->batch.count * sizeof(double));
    }
    bool any = false;
    for (size_t k = 0; k < watch->count; k++)
        any |= judge(watch, &steps, &watch->watched[k]);
    return any;
}
