/* Chooses the flights, and measures each. */
#include "estimate/flights.h"

#include "base/wall_time.h"
#include "estimate/search.h"
#include "stepping/chord.h"

#define LEAST_STEPS 4      /* the shortest flight, in steps */
#define STEPS_IN_RADIAN 10 /* roughly the steps in one radian of the orbit's own motion */
/* A flight's share of the time in which discrete collisions renew a velocity. */
#define FREE_SHARE 0.1
#define MOMENT 0.1 /* the wall time in seconds between two calls of `goes_on` */

#define EDGE_TOLERANCE 1e-7
/* A flight across an edge may be longer than a free flight, so it counts only if its error is this
 * many times a limit. */
#define EDGE_EXCESS 2

enum {
    EDGE_STEPS = 128, /* after so many, half a step's delay of a switch is within the limits */
    EDGES_IN_LOOK = 2
};

/* The chosen particles, traced with their kicks as the pair's first trace. */
struct kicked {
    struct pair pair;
    /* At each look: the exposure so far, the step without its stretch, and the stretch. Each is a
     * mean over the particles that have been running since the previous look. */
    double exposure[MOST_LOOKS], step[MOST_LOOKS], stretch[MOST_LOOKS];
};

struct flight {
    size_t look; /* which gives the particles' states */
    double t;    /* of an edge to be crossed, at x; NaN for the flight from the look itself */
    larmor_vec3 x;
};

struct finder {
    struct search search;
    struct estimate *estimate;
    struct kicked *kicked;
    struct errors *errors;
    struct engine_plan whole;
    struct error *error;
    struct flight worst;
    double most;      /* its badness */
    bool holds_worst; /* the estimate's pair is that flight */
};

static void take_means(struct kicked *kicked, size_t look, double *exposures)
{
    const struct pair *pair = &kicked->pair;
    const struct engine *engine = &pair->trace[COARSE].engine;
    double gained = 0;
    double steps = 0;
    double stretches = 0;
    double running = 0;
    for (size_t i = 0; i < pair->count; i++) {
        const struct row *seen = &pair->trace[COARSE].seen[look * pair->count + i];
        const double *record = particles_record(&engine->particles, i);
        const double now = layout_exposure(&engine->particles.layout, record, 1);
        const double stretch = layout_stretch(&engine->particles.layout, record, 1);
        if (seen->status == LARMOR_STATUS_RUNNING ||
            (look && (seen - pair->count)->status == LARMOR_STATUS_RUNNING)) {
            gained += now - exposures[i];
            steps += fmin(engine_step_of(engine, i), engine->timeline.h) / stretch;
            stretches += stretch;
            running++;
        }
        exposures[i] = now;
    }
    kicked->exposure[look] = (look ? kicked->exposure[look - 1] : 0) + gained / fmax(running, 1);
    kicked->step[look] = steps / fmax(running, 1);
    kicked->stretch[look] = stretches / fmax(running, 1);
}

static bool follow(struct finder *finder)
{
    struct pair *pair = &finder->kicked->pair;
    double exposures[MOST_CHOSEN] = {0};
    if (!pair_create(pair, finder->whole, NULL, finder->error))
        return false;
    for (size_t look = 0; look < pair->looks; look++) {
        while (pair->trace[COARSE].looks_taken <= look) {
            finder->estimate->behind = !finder->search.goes_on(finder->search.data);
            if (finder->estimate->behind)
                return true;
            if (!pair_work(pair, COARSE, pair->look[look], wall_seconds() + MOMENT, finder->error))
                return false;
        }
        take_means(finder->kicked, look, exposures);
    }
    return true;
}

/* The time at which the flight from a look ends. Discrete collisions leave an orbit alone for some
 * share of the time T in which they renew its velocity. Diffusion spreads its phases far sooner, as
 * (t/T) (t/T_orbit)^2. */
static double find_end(const struct finder *finder, size_t look)
{
    const struct kicked *kicked = finder->kicked;
    const struct pair *pair = &kicked->pair;
    const struct model *model = finder->whole.model;
    const double *exposure = kicked->exposure;
    const double start = pair->look[look];
    bool discrete = true;
    for (size_t k = 0; k < model->interaction_count; k++)
        discrete &= model->interactions[k]->interaction.discrete ||
                    !model->interactions[k]->interaction.kick;
    for (size_t n = look + 1; n < pair->looks; n++) {
        const double radian = STEPS_IN_RADIAN * kicked->step[n - 1];
        const double lasted = pair->look[n] - start;
        const double spread = (exposure[n] - exposure[look]) *
                              (discrete ? 1 / FREE_SHARE : fmax(1, pow(lasted / radian, 2)));
        if (spread > 1)
            return fmax(fmax(pair->look[n - 1], start + LEAST_STEPS * kicked->step[look]),
                        start + lasted / (discrete ? spread : cbrt(spread)));
    }
    return HUGE_VAL;
}

/* Makes a flight the estimate's plan, with the particles that are running at a look. */
static void plan_flight(const struct finder *finder, size_t look, double start, double end)
{
    struct estimate *estimate = finder->estimate;
    const struct pair *kicked = &finder->kicked->pair;
    struct engine_plan *plan = &estimate->plan;
    pair_free(&estimate->pair);
    estimate->pair = (struct pair){.count = 0};
    *plan = finder->whole;
    plan->time.start = start;
    plan->time.end = fmin(end, plan->time.end);
    estimate->of_flight = *plan->scenario;
    estimate->of_flight.time = plan->time;
    estimate->of_flight.particles.staggered = false;
    plan->scenario = &estimate->of_flight;
    plan->unkicked = true;
    plan->starts = estimate->starts;
    plan->ids = estimate->ids;
    plan->count = 0;
    for (size_t i = 0; i < kicked->count; i++) {
        plan->lifetime += (engine_row(&kicked->trace[COARSE].engine, i).t - kicked->start[i].t) /
                          (double)kicked->count;
        const struct row *row = &kicked->trace[COARSE].seen[look * kicked->count + i];
        if (row->status != LARMOR_STATUS_RUNNING)
            continue;
        estimate->starts[plan->count] = *row;
        estimate->ids[plan->count++] = row->id;
    }
}

/* The error at an edge depends on where in a step the edge falls, so such a flight takes the run's
 * own steps. Returns the start of the step that has the time t. */
static double on_step(const struct finder *finder, double t)
{
    const struct timeline *timeline = &finder->estimate->engine->timeline;
    return timeline_time(timeline, timeline_count(timeline, fmax(t, timeline->start)));
}

static bool meets_edges(const struct finder *finder)
{
    return model_has_edges(finder->whole.model) && !plan_is_adaptive(&finder->whole) &&
           !model_is_interpolated(finder->whole.model) &&
           finder->whole.scenario->traced->is_particle;
}

static void plan_from_look(const struct finder *finder, size_t look)
{
    const struct kicked *kicked = finder->kicked;
    const double *t = &kicked->pair.look[look];
    /* With stretching, the flight covers no more orbits than were traced up to the next look. */
    const double stretch = kicked->stretch[look + 1];
    plan_flight(finder, look, meets_edges(finder) ? on_step(finder, *t) : *t,
                fmin(find_end(finder, look), stretch > 1 ? *t + (t[1] - *t) / stretch : HUGE_VAL));
}

/* Each particle keeps the velocity that it had at the look, and is aimed at the edge. */
static void plan_across_edge(const struct finder *finder, struct flight flight)
{
    struct estimate *estimate = finder->estimate;
    const double step = finder->whole.time.step;
    const double start = on_step(finder, flight.t - step);
    plan_flight(finder, flight.look, start, start + (double)EDGE_STEPS * step);
    estimate->plan.count = (size_t)min_count(estimate->plan.count, LARMOR_LANES);
    for (size_t i = 0; i < estimate->plan.count; i++) {
        struct row *row = &estimate->starts[i];
        const larmor_vec3 x = larmor_add_scaled(flight.x, start - flight.t, larmor_vec_of(row->v));
        memcpy(row->x, (const double[]){x.x, x.y, x.z}, sizeof row->x);
    }
}

/* Makes a flight the estimate's plan, and traces it. Returns false if it has no particle, or if the
 * tracing did not finish. Only the reference method is sure to meet both edges of a pulse. */
static bool fly(struct finder *finder, struct flight flight)
{
    struct estimate *estimate = finder->estimate;
    const struct engine_plan *plan = &estimate->plan;
    struct engine_plan reference = {0};
    if (isnan(flight.t)) {
        plan_from_look(finder, flight.look);
    } else {
        plan_across_edge(finder, flight);
        reference = search_reference(&finder->search, *plan, EDGE_TOLERANCE);
    }
    if (!plan->count || search_trace(&finder->search, &estimate->pair,
                                     (struct trial){plan, reference.method ? &reference : NULL,
                                                    HUGE_VAL, UNTIL_END}))
        return plan->count;
    estimate->behind = !finder->search.goes_on(finder->search.data);
    return false;
}

static double badness(const struct finder *finder)
{
    const struct estimate *estimate = finder->estimate;
    struct excess excess = {0};
    measures_find(&estimate->pair, &estimate->arrivals, false, finder->errors);
    for (size_t i = 0; i < estimate->pair.count; i++)
        excess_add(&excess, &finder->errors[i]);
    return fmax(excess.worst, excess.changed_fates ? 1 : 0);
}

/* Traces a flight, and keeps it if it is the worst so far and worse than `least`. */
static bool try_flight(struct finder *finder, struct flight flight, double least)
{
    finder->holds_worst = false;
    if (!fly(finder, flight))
        return false;
    const double bad = badness(finder);
    finder->holds_worst = bad > fmax(finder->most, least);
    finder->worst = finder->holds_worst ? flight : finder->worst;
    finder->most = finder->holds_worst ? bad : finder->most;
    return true;
}

/* The flights from the looks cover only a small share of the run, and so would miss a pulse or a
 * slab. This tries the edges on the chord from a look to the next, for the first particle that has
 * any. */
static void try_edges(struct finder *finder, size_t look)
{
    const struct pair *kicked = &finder->kicked->pair;
    for (size_t i = 0; i < kicked->count; i++) {
        const struct row *from = &kicked->trace[COARSE].seen[look * kicked->count + i];
        const struct row to = from[kicked->count].status == LARMOR_STATUS_RUNNING
                                  ? from[kicked->count]
                                  : engine_row(&kicked->trace[COARSE].engine, i);
        if (from->status != LARMOR_STATUS_RUNNING || !(to.t > from->t))
            continue;
        const larmor_vec3 x = larmor_vec_of(from->x);
        const double lasts = to.t - from->t;
        const struct chord chord = {kicked->evaluation->sum,
                                    x,
                                    larmor_subtract(larmor_vec_of(to.x), x),
                                    from->t,
                                    lasts,
                                    1e-12};
        const struct station end = chord_station_at(&chord, 1);
        struct station at = chord_station_at(&chord, 0);
        int tried = 0;
        for (; tried < EDGES_IN_LOOK && fabs(at.piece - end.piece) > 0 && !finder->estimate->behind;
             tried++) {
            const double share = chord_find_change(&chord, at, end).share;
            (void)try_flight(finder,
                             (struct flight){look, from->t + share * lasts,
                                             larmor_add_scaled(x, share, chord.way)},
                             EDGE_EXCESS);
            at = chord_station_at(
                &chord, fmin(1, share + (double)EDGE_STEPS / 2 * finder->whole.time.step / lasts));
        }
        if (tried)
            return;
    }
}

/* Finds the worst flight. Those from the looks do not overlap, so together they cost no more than
 * one pair over the whole run. */
static void choose(struct finder *finder)
{
    struct estimate *estimate = finder->estimate;
    const struct pair *kicked = &finder->kicked->pair;
    double free_from = -HUGE_VAL;
    finder->most = -1;
    for (size_t look = 0; look + 1 < kicked->looks && !estimate->behind; look++) {
        if (kicked->look[look] >= free_from &&
            try_flight(finder, (struct flight){look, .t = (double)NAN}, -1))
            free_from = estimate->plan.time.end;
        if (meets_edges(finder))
            try_edges(finder, look);
    }
    estimate->active = finder->most >= 0 && !estimate->behind &&
                       (finder->holds_worst || fly(finder, finder->worst));
}

bool flights_find_worst(struct estimate *estimate, const struct model_builder *builder,
                        bool (*goes_on)(void *data), void *data, struct error *error)
{
    struct arena arena = {0};
    uint64_t ids[MOST_CHOSEN];
    struct finder finder = {{estimate, builder, goes_on, .data = data},
                            estimate,
                            arena_array(&arena, 1, sizeof(struct kicked), error),
                            arena_array(&arena, estimate->plan.count, sizeof(struct errors), error),
                            estimate->plan,
                            .error = error};
    finder.whole.ids = memcpy(ids, estimate->ids, sizeof ids);
    estimate->starts =
        arena_array(&estimate->arena, estimate->plan.count, sizeof(struct row), error);
    const bool ok = finder.kicked && finder.errors && estimate->starts && follow(&finder);
    if (ok)
        choose(&finder);
    if (finder.kicked)
        pair_free(&finder.kicked->pair);
    arena_free(&arena);
    return ok;
}
