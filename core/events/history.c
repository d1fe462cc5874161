/* Evaluates the watched quantities along an orbit, and finds its extremes, turns and bounces. */
#include "events/history.h"

enum {
    DEEPEST = 40 /* the most halvings of a curve, which are needed if it passes through the axis */
};

/* The angle through which a curve goes round the z axis. */
static double angle_swept(const struct curve *curve, int depth)
{
    const larmor_vec3 first = curve->point[0];
    const larmor_vec3 last = curve->point[curve->degree];
    bool ahead = true; /* the curve stays within a right angle of its start */
    for (int k = 1; k <= curve->degree; k++)
        ahead &= !(first.x * curve->point[k].x + first.y * curve->point[k].y < 0);
    if (ahead || depth == DEEPEST)
        return atan2(larmor_cross(first, last).z, first.x * last.x + first.y * last.y + 0);
    struct curve before;
    struct curve after;
    curve_split(curve, 0.5, &before, &after);
    return angle_swept(&before, depth + 1) + angle_swept(&after, depth + 1);
}

/* A history's value from the orbit before the place s. Evaluating the quantity at s then adds the
 * state there. */
static double kept_before(const struct watch *watch, const struct watched *history, double s)
{
    const struct orbit *orbit = watch->orbit;
    double kept =
        orbit->pack->saved[orbit->pack->particles->layout.kept + history->index][orbit->lane];
    for (size_t k = 0; k < history->peaks; k++)
        if (history->peak[k].s <= s && !(history->sign * kept > history->sign * history->peak[k].f))
            kept = history->peak[k].f;
    if (!watched_is(history, ORIGIN_TURNS) || !history->near[orbit->lane])
        return kept;
    struct curve before;
    struct curve after;
    curve_split(&orbit->path, s, &before, &after);
    return kept + angle_swept(&before, 0) / (2 * M_PI);
}

static bool is_within(double s)
{
    return s > 0 && s < 1;
}

/* Whether lane i of `parts` holds the state at the place s. */
static bool is_own_part(const struct watch *watch, size_t i, double s)
{
    return is_within(s) && pack_step_is_whole(watch->parts, i);
}

/* Has the method step to each place, and gives that motion to the evaluation. At s = 0 and 1 the
 * pack's own states are used, so that consecutive steps agree exactly. Where the method fails, the
 * nearer end is used. */
static void take_from_method(struct watch *watch, size_t count, const double *s)
{
    const struct orbit *orbit = watch->orbit;
    const struct pack *pack = orbit->pack;
    bool within = false;
    for (size_t i = 0; i < count; i++)
        within |= is_within(s[i]);
    if (within)
        orbit_take_parts(orbit, watch->stepper, watch->parts, count, s);
    for (size_t i = 0; i < count; i++) {
        if (is_own_part(watch, i, s[i]))
            watch_take_motion(watch, i, watch->parts, watch->parts->entries, i);
        else
            watch_take_motion(watch, i, pack, s[i] < 0.5 ? pack->saved : pack->entries,
                              orbit->lane);
    }
}

/* At a fixed step, the cubic of the velocity puts a ripple on a constant speed. A slowly changing
 * speed would then seem to cross a threshold many times. So the method itself gives the
 * velocity. */
static bool moves_by_method(const struct watch *watch, const struct quantity *quantity)
{
    return !watch->adaptive && watch->orbit->pack->traced->is_particle &&
           quantity->all_needs & NEEDS_MOTION;
}

/* Evaluates the watched quantities at `count` places, a multiple of LARMOR_LANES. For a stop or a
 * section the position is taken from the orbit's path, as it is for shapes and the domain's edge,
 * so that their places can be compared. For a history at a fixed step it is taken from the
 * method. */
static void evaluate_at(const struct margin *margin, size_t count, const double *s)
{
    struct watch *watch = margin->watch;
    const struct watched *watched = margin->watched;
    struct orbit *orbit = watch->orbit;
    const struct pack *pack = orbit->pack;
    struct states *states = &watch->evaluation->states;
    const bool particle = pack->traced->is_particle;
    const bool placed = !watch->adaptive && particle && watched->use == FOR_HISTORY;
    const bool by_method = placed || moves_by_method(watch, watched->quantity);
    watch_take_lane(watch, pack, pack->saved, orbit->lane, count);
    if (by_method || watch->needs_method)
        take_from_method(watch, count, s);
    for (size_t i = 0; i < count; i++) {
        const bool own = by_method && is_own_part(watch, i, s[i]);
        states->t[i] = orbit_time(orbit, s[i]);
        larmor_set(&states->x, i,
                   placed && own ? larmor_get(watch->parts->batch.x, i)
                                 : curve_at(&orbit->path, s[i]));
        if (particle && !own && watched->quantity->all_needs & NEEDS_MOTION)
            larmor_set(&states->v, i, orbit_momentum(orbit, s[i]));
        for (size_t k = 0; k < watch->histories; k++)
            states->kept[watch->watched[k].index][i] = kept_before(watch, &watch->watched[k], s[i]);
    }
    watch_evaluate(watch, pack, false);
}

static void find_margins(void *data, size_t count, const double *s, double *f)
{
    const struct margin *margin = data;
    evaluate_at(margin, count, s);
    const double *values = evaluation_of(margin->watch->evaluation, margin->watched->quantity);
    for (size_t i = 0; i < count; i++)
        f[i] = watched_margin(margin->watched, values[i]) + margin->shift;
}

void history_profile(struct margin *margin, double end, struct profile *profile)
{
    profile->function = find_margins;
    profile->data = margin;
    profile_sample(profile, end, margin->watch->adaptive ? PROFILE_MOST_SAMPLES : LARMOR_LANES);
}

/* Lists the new extremes within the step. A history's threshold is 0, so its margin is the quantity
 * times -sign. An extreme at the very end is not listed, since evaluating the quantity there
 * includes it. */
static void find_extremes(struct watch *watch, struct watched *history, double end)
{
    struct profile profile;
    struct margin margin = {watch, history, 0};
    double least = -history->sign * kept_before(watch, history, 0);
    history_profile(&margin, end, &profile);
    profile_find_peaks(&profile, -1);
    for (size_t k = 0; k + 1 < profile.count && history->peaks < COUNT_OF(history->peak); k++) {
        const struct sounding mark = profile.mark[k];
        if (isnan(mark.f) || mark.f >= least || profile.mark[k + 1].f < mark.f)
            continue;
        least = mark.f;
        history->peak[history->peaks++] = (struct sounding){mark.s, -history->sign * mark.f};
    }
}

/* Finds the first reversal within the step; a second is found at the start of the next step. The
 * tally is 0 until the quantity has had a sign. From then on it has that sign, and its size is the
 * number of reversals plus 1. */
static void find_reversal(struct watch *watch, struct watched *history, double end)
{
    const double tally = kept_before(watch, history, 0);
    const struct watched as_before = {
        .use = FOR_SECTION, .quantity = history->quantity, .sign = tally < 0 ? 1 : -1};
    struct margin margin = {watch, &as_before, 0};
    struct profile profile;
    history_profile(&margin, end, &profile);
    const double last = profile.mark[profile.count - 1].f;
    struct walk walk = {0};
    struct change change = {.after = *profile.mark};
    while (tally != 0 && !(change.after.f < 0) && profile_next_change(&profile, &walk, &change))
        continue;
    if (tally == 0)
        history->peak[history->peaks++] = (struct sounding){end, (last > 0) - (last < 0)};
    else if (change.after.f < 0)
        history->peak[history->peaks++] =
            (struct sounding){change.after.s, -tally - copysign(1, tally)};
}

/* Notes a quantity's value at the first reversal, or with `latest` at each odd one: those in the
 * same sense as the first. They leave an even tally. */
static void note_at_reversal(struct watch *watch, struct watched *history)
{
    const struct watched *tally = watch->watched;
    while (catalog_index(watch->catalog, tally->kept) != *history->kept->operand)
        tally++;
    if (!tally->peaks || tally->peak->f == 0 || fmod(tally->peak->f, 2) != 0 ||
        (!history->kept->latest && fabs(tally->peak->f) > 2))
        return;
    double places[LARMOR_LANES];
    for (size_t i = 0; i < LARMOR_LANES; i++)
        places[i] = tally->peak->s;
    evaluate_at(&(struct margin){watch, history, 0}, LARMOR_LANES, places);
    history->peak[history->peaks++] =
        (struct sounding){*places, *evaluation_of(watch->evaluation, history->quantity)};
}

void history_follow(struct watch *watch, struct orbit *orbit, double end)
{
    static const double ends[LARMOR_LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
    struct watched *const first = watch->watched;
    watch->orbit = orbit;
    for (struct watched *history = first; history < first + watch->histories; history++)
        history->peaks = 0;
    for (struct watched *history = first; history < first + watch->histories; history++) {
        if (!history->near[orbit->lane])
            continue;
        if (history->sign != 0)
            find_extremes(watch, history, end);
        else if (watched_is(history, ORIGIN_REVERSALS))
            find_reversal(watch, history, end);
        else if (watched_is(history, ORIGIN_AT_REVERSAL))
            note_at_reversal(watch, history);
        evaluate_at(&(struct margin){watch, history, 0}, LARMOR_LANES, ends);
        watch->next[history->index][orbit->lane] =
            *evaluation_of(watch->evaluation, watch->catalog->kept[history->index]);
    }
}

void history_record(struct watch *watch, const struct quantity *quantity, double s, double *record)
{
    if (quantity && moves_by_method(watch, quantity)) {
        orbit_take_parts(watch->orbit, watch->stepper, watch->parts, 1, &s);
        if (is_own_part(watch, 0, s)) {
            orbit_record_with(watch->orbit, s, larmor_get(watch->parts->batch.v, 0), record);
            return;
        }
    }
    orbit_record(watch->orbit, s, record);
}

void history_keep(struct watch *watch, double s, double *kept)
{
    const struct catalog *catalog = watch->catalog;
    const struct orbit *orbit = watch->orbit;
    bool from_method = false;
    for (size_t k = 0; k < catalog->kept_count; k++)
        from_method |= quantity_is_shown(catalog->kept[k]);
    watch_take_lane(watch, orbit->pack, orbit->pack->saved, orbit->lane, 1);
    if (from_method)
        take_from_method(watch, 1, &s);
    for (size_t k = 0; k < catalog->kept_count; k++)
        kept[k] = watch->evaluation->states.kept[k][0];
    for (size_t k = 0; k < watch->histories; k++)
        kept[watch->watched[k].index] = kept_before(watch, &watch->watched[k], s);
}

void history_lend(const struct watch *watch, size_t lane, double t, struct pack *copy,
                  size_t copy_lane)
{
    const struct orbit *orbit = watch->orbit;
    for (size_t k = 0; orbit && orbit->lane == lane && k < watch->histories; k++)
        copy->entries[copy->particles->layout.kept + watch->watched[k].index][copy_lane] =
            kept_before(watch, &watch->watched[k], fmin((t - orbit->t[0]) / orbit->h, 1));
}

void history_commit(const struct watch *watch, struct pack *pack, const double *taken)
{
    for (size_t k = 0; k < watch->histories; k++) {
        const size_t index = watch->watched[k].index;
        double *kept = pack->entries[pack->particles->layout.kept + index];
        for (size_t lane = 0; lane < pack->batch.count; lane++)
            kept[lane] = !taken || taken[lane] > 0 ? watch->next[index][lane] : kept[lane];
    }
}
