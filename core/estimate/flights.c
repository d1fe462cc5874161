/* Chooses the flights, and measures each. */
#include "estimate/flights.h"

#include "base/wall_time.h"
#include "estimate/search.h"

#define LEAST_STEPS 4      /* the shortest flight, in steps */
#define STEPS_IN_RADIAN 10 /* roughly the steps in one radian of the orbit's own motion */
/* A flight's share of the time in which discrete collisions renew a velocity. */
#define FREE_SHARE 0.1
#define MOMENT 0.1 /* the wall time in seconds between two calls of `goes_on` */

/* The chosen particles, traced with their kicks as the pair's first trace. */
struct kicked {
    struct pair pair;
    /* At each look: the exposure so far, the step without its stretch, and the stretch. Each is a
     * mean over the particles that have been running since the previous look. */
    double exposure[MOST_LOOKS], step[MOST_LOOKS], stretch[MOST_LOOKS];
};

struct finder {
    struct search search;
    struct estimate *estimate;
    struct kicked *kicked;
    struct errors *errors;
    struct engine_plan whole;
    struct error *error;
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

/* Makes the flight from a look the estimate's plan, and traces it. Returns false if no particle is
 * running at that look, or if the tracing did not finish. */
static bool fly(struct finder *finder, size_t look)
{
    struct estimate *estimate = finder->estimate;
    const struct pair *kicked = &finder->kicked->pair;
    struct engine_plan *plan = &estimate->plan;
    pair_free(&estimate->pair);
    estimate->pair = (struct pair){.count = 0};
    *plan = finder->whole;
    plan->time.start = kicked->look[look];
    plan->time.end = fmin(find_end(finder, look), plan->time.end);
    /* With stretching, the flight covers no more orbits than were traced up to the next look. */
    if (finder->kicked->stretch[look + 1] > 1)
        plan->time.end =
            fmin(plan->time.end, plan->time.start + (kicked->look[look + 1] - plan->time.start) /
                                                        finder->kicked->stretch[look + 1]);
    estimate->of_flight = *plan->scenario;
    estimate->of_flight.time = plan->time;
    estimate->of_flight.particles.staggered = false;
    plan->scenario = &estimate->of_flight;
    plan->unkicked = true;
    plan->starts = estimate->starts;
    plan->ids = estimate->ids;
    plan->count = 0;
    for (size_t i = 0; i < kicked->count; i++) {
        const struct row *row = &kicked->trace[COARSE].seen[look * kicked->count + i];
        if (row->status != LARMOR_STATUS_RUNNING)
            continue;
        estimate->starts[plan->count] = *row;
        estimate->ids[plan->count++] = row->id;
    }
    if (!plan->count || search_trace(&finder->search, &estimate->pair,
                                     (struct trial){plan, NULL, HUGE_VAL, UNTIL_END}))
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

/* Finds the worst flight. The flights do not overlap, so together they cost no more than one pair
 * over the whole run. */
static void choose(struct finder *finder)
{
    struct estimate *estimate = finder->estimate;
    const struct pair *kicked = &finder->kicked->pair;
    size_t worst = MOST_LOOKS;
    size_t latest = MOST_LOOKS;
    double most = -1;
    double free_from = -HUGE_VAL;
    for (size_t look = 0; look + 1 < kicked->looks && !estimate->behind; look++) {
        if (kicked->look[look] < free_from)
            continue;
        latest = look;
        if (!fly(finder, look))
            continue;
        const double bad = badness(finder);
        worst = bad > most ? look : worst;
        most = fmax(most, bad);
        free_from = estimate->plan.time.end;
    }
    estimate->active =
        worst < MOST_LOOKS && !estimate->behind && (worst == latest || fly(finder, worst));
}

bool flights_find_worst(struct estimate *estimate, bool (*goes_on)(void *data), void *data,
                        struct error *error)
{
    struct arena arena = {0};
    uint64_t ids[MOST_CHOSEN];
    struct finder finder = {{estimate, .goes_on = goes_on, .data = data},
                            estimate,
                            arena_array(&arena, 1, sizeof(struct kicked), error),
                            arena_array(&arena, estimate->plan.count, sizeof(struct errors), error),
                            estimate->plan,
                            error};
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
