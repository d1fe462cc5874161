/* Locates the stops and the section that are thresholds of a quantity. */
#include "events/levels.h"

/* Two endings within this share of a step coincide, and the earlier in the list of stops counts. */
#define SAME_PLACE 1e-9
/* A quantity jumps if it changes by this share of its range over the step, between two places that
 * are within round-off of each other. */
#define JUMP 0.25

struct blurred {
    double margin, noise;
};

/* Perturbs states 1 to 7, which are copies of state 0, each by round-off in another coordinate. */
static void nudge(struct states *states)
{
    const double x = grain_at(larmor_get(&states->x, 0));
    const double v = grain_at(larmor_get(&states->v, 0));
    states->x.x[1] += x;
    states->x.y[2] += x;
    states->x.z[3] += x;
    states->v.x[4] += v;
    states->v.y[5] += v;
    states->v.z[6] += v;
    if (states->has_gyration)
        states->along[7] += grain_at(larmor_vec(states->along[7], states->across[7], 0));
}

/* The margin that a lane would have at x and t, and its uncertainty from round-off. */
static struct blurred blur(struct watch *watch, const struct watched *watched,
                           const struct pack *pack, larmor_scalars *entries, size_t lane,
                           larmor_vec3 x, double t)
{
    struct states *states = &watch->evaluation->states;
    watch_take_lane(watch, pack, entries, lane, LARMOR_LANES);
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        larmor_set(&states->x, i, x);
        states->t[i] = t;
    }
    nudge(states);
    watch_evaluate(watch, pack, false);
    const double *values = evaluation_of(watch->evaluation, watched->quantity);
    struct blurred blurred = {watched_margin(watched, *values),
                              64 * DBL_EPSILON * fabs(watched->value)};
    for (size_t i = 1; i < LARMOR_LANES; i++) {
        const double change = fabs(watched_margin(watched, values[i]) - blurred.margin);
        blurred.noise += isfinite(change) ? change : 0;
    }
    return blurred;
}

/* The round-off of a margin at the place s. The velocity of the step's start is good enough. */
static double noise_at(struct watch *watch, const struct watched *watched, double s)
{
    const struct orbit *orbit = watch->orbit;
    return blur(watch, watched, orbit->pack, orbit->pack->saved, orbit->lane,
                curve_at(&orbit->path, s), orbit_time(orbit, s))
        .noise;
}

size_t levels_stop_at(struct watch *watch, const struct pack *pack, size_t lane, larmor_vec3 x,
                      double t)
{
    for (const struct watched *watched = watch->watched; watched < watch->watched + watch->count;
         watched++) {
        if (watched->use != FOR_STOP)
            continue;
        const struct blurred here = blur(watch, watched, pack, pack->entries, lane, x, t);
        if (here.margin < -here.noise)
            return watched->index;
    }
    return NO_STOP;
}

void levels_begin(struct watch *watch, struct pack *pack, double t, size_t *stops)
{
    const struct catalog *catalog = watch->catalog;
    bool beyond[LARMOR_BATCH] = {false};
    watch_take_lanes(watch, pack, pack->entries, pack->entries);
    for (size_t i = 0; i < pack->batch.count; i++)
        watch->evaluation->states.t[i] = t;
    watch_evaluate(watch, pack, true);
    for (size_t k = 0; k < catalog->kept_count; k++)
        if (!quantity_is_shown(catalog->kept[k]))
            memcpy(pack->entries[pack->particles->layout.kept + k],
                   evaluation_of(watch->evaluation, catalog->kept[k]), pack->live * sizeof(double));
    for (const struct watched *watched = watch->watched; watched < watch->watched + watch->count;
         watched++)
        for (size_t i = 0; watched->use == FOR_STOP && i < pack->live; i++)
            beyond[i] |=
                watched_margin(watched, evaluation_of(watch->evaluation, watched->quantity)[i]) < 0;
    for (size_t i = 0; i < pack->live; i++)
        stops[i] =
            beyond[i] ? levels_stop_at(watch, pack, i, larmor_get(pack->batch.x, i), t) : NO_STOP;
}

/* The first place at which the quantity is NaN, or NEVER. The start is skipped: it was tested as
 * the end of the previous step, or may be a singular point such as rest. If the particle `ends`,
 * the end is skipped too, since it may lie on the very edge of the field. */
static double first_undefined(const struct profile *profile, bool ends)
{
    for (size_t k = PROFILE_END_MARKS; k < profile->count - (ends ? PROFILE_END_MARKS : 0); k++)
        if (isnan(profile->mark[k].f))
            return profile->mark[k].s;
    return NEVER;
}

/* Whether a particle that ends for another reason reaches the threshold at that same place, to
 * within round-off. `sign` is the sign of the margin before there. */
static bool ends_on_it(const struct margin *margin, const struct profile *profile, double sign)
{
    const struct sounding last = profile->mark[profile->count - 1];
    const double before = sign * profile->mark[profile->count - 1 - PROFILE_END_MARKS].f;
    const double left = sign * last.f;
    return left >= 0 && left < JUMP * before &&
           left <= 4 * noise_at(margin->watch, margin->watched, last.s);
}

/* The first place at which the margin is negative, or NEVER. */
static double find_fall(struct margin *margin, struct profile *profile, double end)
{
    if (profile->mark->f < 0)
        return 0;
    const bool at_end = end <= 1 && ends_on_it(margin, profile, 1);
    profile_find_peaks(profile, -1);
    struct walk walk = {0};
    struct change change;
    while (profile_next_change(profile, &walk, &change))
        if (change.after.f < 0)
            return change.after.s;
    return at_end ? end : NEVER;
}

/* The place of the hit on one stop, or NEVER. If the step starts on the threshold, to within
 * round-off, the threshold is moved back by that round-off, so that the direction of the motion
 * decides. */
static double find_hit(struct watch *watch, const struct watched *watched, double end,
                       double *undefined)
{
    struct margin margin = {watch, watched, 0};
    struct profile profile;
    history_profile(&margin, fmin(end, 1), &profile);
    const double start = profile.mark->f;
    *undefined = first_undefined(&profile, end <= 1);
    const double place = find_fall(&margin, &profile, end);
    const double noise = place <= 1 ? noise_at(watch, watched, 0) : -HUGE_VAL;
    if (!(start < noise))
        return place;
    margin.shift = 2 * noise;
    history_profile(&margin, fmin(end, 1), &profile);
    const double beyond = find_fall(&margin, &profile, end);
    return beyond > 1 || start < 0 || orbit_is_first_step(watch->orbit) ? beyond : place;
}

struct hit levels_first_hit(struct watch *watch, struct hit ending, struct doubts *doubts)
{
    struct hit first = ending;
    double earliest = NEVER;
    size_t index = 0;
    for (const struct watched *watched = watch->watched; watched < watch->watched + watch->count;
         watched++) {
        if (watched->use != FOR_STOP || !watched->near[watch->orbit->lane])
            continue;
        double undefined = NEVER;
        const double place = find_hit(watch, watched, ending.place, &undefined);
        if (place <= 1 &&
            place < first.place + (watched->index < first.stop ? SAME_PLACE : -SAME_PLACE))
            first = (struct hit){place, watched->index};
        index = undefined < earliest ? watched->index : index;
        earliest = fmin(earliest, undefined);
    }
    if (earliest < first.place)
        doubts->undefined = index + 1;
    return first;
}

/* Starting on the threshold is no crossing, and neither is jumping over it. */
size_t levels_crossings(struct watch *watch, double end, double *where, struct doubts *doubts)
{
    const struct watched *watched = &watch->watched[watch->count - 1];
    if (!watched->near[watch->orbit->lane])
        return 0;
    struct margin margin = {watch, watched, 0};
    struct profile profile;
    history_profile(&margin, fmin(end, 1), &profile);
    const double noise = orbit_is_first_step(watch->orbit) ? noise_at(watch, watched, 0) : 0;
    for (size_t k = 0; k < profile.count && fabs(profile.mark[k].f) <= noise; k++)
        profile.mark[k].f = 0;
    if (first_undefined(&profile, end <= 1) <= 1)
        doubts->undefined = watched->index + 1;
    if (end <= 1 && ends_on_it(&margin, &profile, -1))
        profile.mark[profile.count - 1].f = 0;
    profile_find_peaks(&profile, 1);
    profile_find_peaks(&profile, -1);
    struct walk walk = {0};
    struct change change;
    size_t count = 0;
    while (count < MOST_CROSSINGS && profile_next_change(&profile, &walk, &change)) {
        const double gap = change.after.f - change.before.f;
        if (!(change.before.f < 0 && change.after.f >= 0))
            continue;
        if (gap <= JUMP * profile.spread || gap <= noise_at(watch, watched, 0))
            where[count++] = change.after.s;
        else
            doubts->jumped |= !(watched->quantity->properties & WRAPS);
    }
    return count;
}
