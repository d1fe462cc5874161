/* Finds the steps that come near a surface, and locates the endings and crossings in them. */
#include "events/events.h"

#include "events/domain_edge.h"
#include "events/planes.h"
#include "events/screen.h"
#include "stepping/thin_features.h"

#include <float.h>

/* The radius of a ball that is tried next to a mesh, over the reach of the step. */
#define BALL_REACHES 1.5

/* An upper bound on the length, without a square root. */
LARMOR_INLINE double size_of(larmor_vec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

/* A step's reach bounds the distance from its end to any point of its cubic. This finds it for the
 * fixed step since the last call. The clearance falls by twice the largest reach: once for the
 * curve, and once for the move of its end. */
LARMOR_KERNEL(find_reach,
              (struct events * events, const struct pack *pack, double h, double *reach),
              (events, pack, h, reach))
{
    const larmor_vectors *x = pack->batch.x;
    const larmor_vectors *u = pack->batch.v;
    const double fastest = pack->inverse_c2 > 0 ? 2 / sqrt(pack->inverse_c2) : HUGE_VAL;
    const double third = fabs(h) / 3;
    double longest[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const larmor_vec3 here = larmor_get(x, i);
        const double now = size_of(larmor_get(u, i));
        const double speed = larmor_max(events->last_speed[i], now);
        reach[i] = size_of(larmor_subtract(here, larmor_get(&events->last_x, i))) +
                   third * (speed < fastest ? speed : fastest);
        larmor_set(&events->last_x, i, here);
        events->last_speed[i] = now;
        longest[i_lane] = larmor_max(longest[i_lane], reach[i]);
    }
    events->clearance -= 2 * larmor_largest(longest);
}

/* The reach of a step on the lane's own clock, which may turn through several radians. `h` is the
 * time for which each orbit has moved. */
LARMOR_KERNEL(find_long_reach, (const struct pack *pack, const double *h, double *reach),
              (pack, h, reach))
{
    const larmor_vectors *x[] = {pack_vectors(pack->saved, RECORD_X), pack->batch.x};
    const larmor_vectors *u[] = {pack_vectors(pack->saved, RECORD_V), pack->batch.v};
    const double fastest = pack->inverse_c2 > 0 ? 1 / sqrt(pack->inverse_c2) : HUGE_VAL;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double speed = larmor_max(size_of(larmor_get(u[0], i)), size_of(larmor_get(u[1], i)));
        /* NOLINTBEGIN(clang-analyzer-core.*): it loses track of a batch's count */
        reach[i] = size_of(larmor_subtract(larmor_get(x[1], i), larmor_get(x[0], i))) +
                   h[i] * (speed < fastest ? speed : fastest);
        /* NOLINTEND(clang-analyzer-core.*) */
    }
}

/* Gives a lower bound on each point's distance from the nearest surface. */
LARMOR_INLINE void measure(larmor_isa own, const struct scenario *scenario, size_t count,
                           const larmor_vectors *x, double *gap)
{
    const struct section *section = &scenario->output.section;
    LARMOR_FOR_EACH (i, count)
        gap[i] = HUGE_VAL;
    for (size_t k = 0; k < section->planes; k++) {
        const struct plane plane = section->plane[k];
        LARMOR_FOR_EACH (i, count)
            gap[i] = -larmor_max(-gap[i], -fabs(plane_height(plane, larmor_get(x, i))));
    }
    for (size_t k = 0; k < scenario->stops.count; k++) {
        const struct barrier *barrier = stops_barrier(&scenario->stops, k);
        if (barrier)
            barrier->shape.kind->narrow_gaps(own, &barrier->shape, barrier->inside ? 1 : -1, count,
                                             x, gap);
    }
}

/* Sets each lane's `gap` to its distance from the nearest surface minus its reach, and *least to
 * the smallest gap. */
LARMOR_KERNEL(find_gaps,
              (struct events * events, const struct pack *pack, const double *reach, double *least),
              (events, pack, reach, least))
{
    double *gap = events->gap;
    double nearest[LARMOR_LANES];
    measure(pack->batch.isa, events->scenario, pack->batch.count, pack->batch.x, gap);
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        nearest[lane] = -DBL_MAX;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        gap[i] -= reach[i];
        nearest[i_lane] = larmor_max(nearest[i_lane], -gap[i]);
    }
    *least = -larmor_largest(nearest);
}

/* Replaces find_reach and find_gaps at a fixed step if `keeps_balls`; only the sign of each gap is
 * then meaningful. A step's cubic lies in a ball if both its ends do, with a third of the step's
 * path to spare. So distances are measured only for the lanes that come near the rims of their
 * balls. */
LARMOR_KERNEL(find_gaps_by_balls,
              (struct events * events, const struct pack *pack, double h, bool *near),
              (events, pack, h, near))
{
    const larmor_vectors *x = pack->batch.x;
    const larmor_vectors *u = pack->batch.v;
    const double fastest = pack->inverse_c2 > 0 ? 2 / sqrt(pack->inverse_c2) : HUGE_VAL;
    larmor_vectors moved;
    larmor_scalars reach;
    larmor_scalars radius;
    size_t lane[LARMOR_BATCH + 1];
    size_t count = 0;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const larmor_vec3 here = larmor_get(x, i);
        const larmor_vec3 ball = larmor_get(&events->ball, i);
        const larmor_vec3 off[] = {larmor_subtract(here, ball),
                                   larmor_subtract(larmor_get(&events->last_x, i), ball)};
        const double now = size_of(larmor_get(u, i));
        const double speed = larmor_max(events->last_speed[i], now);
        const double third = fabs(h) / 3 * (speed < fastest ? speed : fastest);
        const double room = larmor_max(0, events->radius[i] - third);
        events->gap[i] =
            room * room - larmor_max(larmor_dot(off[0], off[0]), larmor_dot(off[1], off[1]));
        reach[i] = size_of(larmor_subtract(off[0], off[1])) + third;
        larmor_set(&events->last_x, i, here);
        events->last_speed[i] = now;
    }
    for (size_t i = 0, live = pack->live; i < live; i++) {
        lane[count] = i;
        count += events->gap[i] > 0 ? 0 : 1;
    }
    for (size_t n = 0; n < padded_count(count); n++)
        larmor_set(&moved, n, larmor_get(x, lane[n < count ? n : 0]));
    measure(pack->batch.isa, events->scenario, padded_count(count), &moved, radius);
    for (size_t n = 0; n < count; n++) {
        /* Near a mesh the bound on the distance is loose. An exact test of a small ball costs less
         * than searching the step. */
        const double wanted = BALL_REACHES * reach[lane[n]];
        if (radius[n] <= reach[lane[n]] && !events->scenario->output.section.planes &&
            hits_are_far(&events->scenario->stops, larmor_get(&moved, n), wanted))
            radius[n] = wanted;
        larmor_set(&events->ball, lane[n], larmor_get(&moved, n));
        events->radius[lane[n]] = radius[n];
        events->gap[lane[n]] = radius[n] - reach[lane[n]];
        *near |= events->gap[lane[n]] <= 0;
    }
}

bool events_create(struct events *events, const struct engine_plan *plan,
                   struct particles *particles, struct arena *arena, struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    events->scenario = scenario;
    events->adaptive = plan_is_adaptive(plan);
    events->has_surfaces = scenario->output.section.planes;
    for (size_t k = 0; k < scenario->stops.count; k++) {
        events->has_surfaces |= stops_barrier(&scenario->stops, k) != NULL;
        events->keeps_balls |= stops_mesh(&scenario->stops, k) != NULL;
    }
    if (!watch_is_needed(particles->catalog))
        return true;
    events->watch = watch_new(plan, particles, arena, error);
    events->screens = events->watch && events->watch->count;
    return events->watch;
}

bool events_screen(struct events *events, const struct pack *pack, double t, double h)
{
    larmor_scalars times;
    larmor_scalars steps;
    for (size_t i = 0; i < pack->batch.count; i++) {
        times[i] = isnan(t) ? pack->origin[i < pack->live ? i : 0] : t;
        steps[i] = isnan(t) ? h * pack->pace[i < pack->live ? i : 0] : h;
    }
    return screen_step(events->watch, pack, times, steps);
}

void events_begin(struct events *events, const struct pack *pack)
{
    find_reach(pack->batch.isa, events, pack, 0, events->gap);
    events->clearance = 0;
}

LARMOR_KERNEL(note_speeds, (size_t count, const larmor_vectors *u, double *speed),
              (count, u, speed))
{
    LARMOR_FOR_EACH (i, count)
        speed[i] = size_of(larmor_get(u, i));
}

void events_note_kicks(struct events *events, const struct pack *pack)
{
    if (events->has_surfaces)
        note_speeds(pack->batch.isa, pack->batch.count, pack->batch.v, events->last_speed);
}

bool events_near(struct events *events, const struct pack *pack, double t, double h)
{
    struct field_sum *sum = pack->field.sum;
    const bool too_long =
        sum->thin &&
        thin_find_shares(sum,
                         &(struct field_query){pack->batch.count, t, &events->last_x, NULL, NULL},
                         pack->batch.x, events->share);
    if (!events->has_surfaces) {
        events->last_x = *pack->batch.x;
        return too_long;
    }
    if (events->keeps_balls) {
        bool near = too_long;
        find_gaps_by_balls(pack->batch.isa, events, pack, h, &near);
        return near;
    }
    larmor_scalars reach;
    find_reach(pack->batch.isa, events, pack, h, reach);
    if (!(events->clearance > 0))
        find_gaps(pack->batch.isa, events, pack, reach, &events->clearance);
    return events->clearance <= 0 || too_long;
}

void events_measure(struct events *events, const struct pack *pack)
{
    larmor_scalars reach;
    double least = 0;
    if (events->screens)
        (void)events_screen(events, pack, (double)NAN, events->watch->stepper->direction);
    if (pack->field.sum->thin && !events->adaptive)
        (void)thin_find_shares(pack->field.sum,
                               &(struct field_query){pack->batch.count, pack->field.start,
                                                     pack_vectors(pack->saved, RECORD_X), NULL,
                                                     pack->origin},
                               pack->batch.x, events->share);
    if (!events->has_surfaces)
        return;
    const bool stretched = pack->particles->layout.stretch;
    larmor_scalars orbit_steps;
    for (size_t lane = 0; stretched && lane < pack->batch.count; lane++)
        orbit_steps[lane] = pack_orbit_step(pack, lane);
    find_long_reach(pack->batch.isa, pack, stretched ? orbit_steps : pack->pace, reach);
    find_gaps(pack->batch.isa, events, pack, reach, &least);
}

/* Returns the first hit on a shape or exit from the domain. Exits are sought up to the place
 * `outside`; an exit has the stop NO_STOP unless the field names that boundary. A stop that lies on
 * the domain's edge, to within round-off, takes precedence. */
static struct hit find_surface(const struct events *events, const struct orbit *orbit,
                               double outside)
{
    const struct curve *path = &orbit->path;
    const struct stops *stops = &events->scenario->stops;
    const struct hit hit = hits_first(stops, path, orbit_is_first_step(orbit));
    larmor_marks mark = 0;
    const double exit = outside <= 1 ? edge_first_exit(orbit->pack->field.sum, path, orbit->t[0],
                                                       orbit->h, outside, &mark)
                                     : NEVER;
    const bool stopped =
        hit.place <= 1 && (hit.place <= exit ||
                           larmor_norm(larmor_subtract(curve_at(path, hit.place),
                                                       curve_at(path, exit))) <= curve_grain(path));
    const size_t named = stops_marked(stops, mark);
    return stopped ? hit : (struct hit){exit, named < stops->count ? named : NO_STOP};
}

/* Gives the state at the place s. `quantity` is the one whose threshold defined s, or NULL. */
static void find_instant(struct events *events, const struct quantity *quantity, double s,
                         struct instant *instant)
{
    if (!events->watch) {
        orbit_record(&events->orbit, s, instant->record);
        return;
    }
    history_record(events->watch, quantity, s, instant->record);
    history_keep(events->watch, s, instant->kept);
}

/* Stores a row for each crossing whose time is within the segment. A step that spans two segments
 * is taken in both, and each crossing must be written once. */
static void keep_crossings(struct events *events, const struct step *step, const double *where,
                           size_t count)
{
    const struct orbit *orbit = &events->orbit;
    for (size_t k = 0; k < count; k++) {
        const double t = orbit_time(orbit, where[k]);
        const bool kept_before =
            (step->t[0] - step->after) * step->h < 0 && (t - step->after) * step->h <= 0;
        if (kept_before || (t - step->until) * step->h > 0)
            continue;
        struct instant instant;
        find_instant(events, orbit->pack->particles->catalog->section.quantity, where[k], &instant);
        crossings_add(
            &events->crossings,
            &(struct crossing){step->number, rows_make(orbit->pack->particles->catalog,
                                                       pack_id(orbit->pack, orbit->lane),
                                                       instant.record, instant.kept, 1, t)});
    }
}

static void find_crossings(struct events *events, const struct step *step, double end,
                           struct doubts *doubts)
{
    const struct section *section = &events->scenario->output.section;
    double where[MOST_PLANE_CROSSINGS];
    for (size_t k = 0; k < section->planes; k++)
        keep_crossings(events, step, where,
                       planes_crossings(section, k, &events->orbit, end, where));
    if (section->level.name)
        keep_crossings(events, step, where, levels_crossings(events->watch, end, where, doubts));
}

/* Refining an orbit costs several steps, so the cubic through its ends is tested first. */
static bool is_worth_refining(const struct events *events, const struct pack *pack, size_t lane)
{
    for (size_t k = 0; events->watch && k < events->watch->count; k++)
        if (events->watch->watched[k].near[lane])
            return true;
    return pack->marks[lane] || events_too_long(events, pack, lane) ||
           hits_possible(&events->scenario->stops, &events->orbit.path) ||
           planes_may_be_crossed(&events->scenario->output.section, &events->orbit);
}

/* Whether a step has skipped a thin feature before the place `end`, at which the particle ends. */
static bool passes_over(const struct orbit *orbit, double end)
{
    const double share = 0.999 * end; /* the field may jump at the end itself */
    struct curve before;
    struct curve after;
    curve_split(&orbit->path, share, &before, &after);
    return thin_search(orbit->pack->field.sum, &before, orbit->t[0], share * orbit->h).missed;
}

void events_locate(struct events *events, const struct pack *pack, size_t lane,
                   const struct step *step, struct ending *ending)
{
    struct orbit *orbit = &events->orbit;
    struct watch *watch = events->watch;
    orbit_open(orbit, pack, lane, step->t, step->h);
    ending->doubts.undefined = watch ? watch->undefined[lane] : 0;
    if (watch)
        watch->orbit = NULL;
    if (events->refines && !is_worth_refining(events, pack, lane))
        return;
    if (events->refines)
        orbit_refine(orbit);
    struct thin_finding thin = {NEVER, false};
    if (events_too_long(events, pack, lane))
        thin = thin_search(pack->field.sum, &orbit->path, step->t[0], step->h);
    struct hit end = find_surface(events, orbit, fmin(thin.hole, pack->marks[lane] ? 1 : NEVER));
    if (watch) {
        history_follow(watch, orbit, fmin(end.place, 1));
        end = levels_first_hit(watch, end, &ending->doubts);
    }
    ending->fate = end.place > 1 ? FATE_ACTIVE : end.stop == NO_STOP ? FATE_OUTSIDE : FATE_STOPPED;
    ending->passed_over = ending->fate == FATE_ACTIVE ? thin.missed
                                                      : events_too_long(events, pack, lane) &&
                                                            passes_over(orbit, end.place);
    find_crossings(events, step, end.place, &ending->doubts);
    if (ending->fate == FATE_ACTIVE)
        return;
    find_instant(events,
                 end.stop == NO_STOP ? NULL : pack->particles->catalog->stop[end.stop].quantity,
                 end.place, &ending->at);
    ending->stop =
        hits_choose(&events->scenario->stops, end.stop, larmor_vec_of(&ending->at.record[RECORD_X]),
                    larmor_scale(step->h, larmor_vec_of(&ending->at.record[RECORD_V])));
}

size_t events_stop_at(struct events *events, const struct pack *pack, size_t lane, larmor_vec3 x,
                      double t)
{
    const size_t shape = hits_stop_at(&events->scenario->stops, x);
    const size_t level = events->watch ? levels_stop_at(events->watch, pack, lane, x, t) : NO_STOP;
    return shape < level ? shape : level;
}

void events_move_to_ending(struct events *events, struct pack *pack, size_t lane,
                           const struct ending *ending)
{
    const struct particles *particles = pack->particles;
    for (size_t k = RECORD_ENERGY; k < pack_row_entries(pack); k++)
        pack->entries[k][lane] = ending->at.record[k];
    for (size_t k = 0; k < particles->catalog->kept_count; k++)
        pack->entries[particles->layout.kept + k][lane] = events->watch->next[k][lane] =
            ending->at.kept[k];
    if (ending->fate == FATE_STOPPED)
        pack_set_stop(pack, lane, ending->stop);
}
