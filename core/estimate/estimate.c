/* Keeps the estimate's two traces at the same time as the run. */
#include "estimate/estimate.h"

#include "estimate/snapshot.h"

#include <inttypes.h>

/* The estimate's own work, after which an early note is due. */
#define LONG_RUN (3 * SECOND_OF_WORK)

bool estimate_create(struct estimate *estimate, const struct engine *engine,
                     struct stored_numbers stored, struct error *error)
{
    struct engine_plan *plan = &estimate->plan;
    if (!engine->plan.scenario->estimate || cluster_rank(engine->plan.cluster) ||
        !engine->timeline.steps)
        return true;
    estimate->active = true;
    estimate->engine = engine;
    *plan = engine->plan;
    plan->ids = estimate->ids;
    plan->count = choose_particles(&plan->scenario->particles, estimate->ids);
    plan->unwatched = true;
    plan->time.steps_per_gyration = 0;
    *(plan_is_adaptive(plan) ? &plan->time.max_step : &plan->time.step) = fabs(engine->timeline.h);
    estimate->afterward = plan_has_kicks(plan);
    if (estimate->afterward)
        return true;
    struct pair *pair = &estimate->pair;
    if (!pair_create(pair, *plan, NULL, error))
        return false;
    if (stored.count && !snapshot_restore(pair, stored, engine->t)) {
        pair_free(pair);
        if (!pair_create(pair, *plan, NULL, error))
            return false;
    }
    if (plan->scenario->output.checkpoint.path) {
        estimate->snapshot = arena_array(&pair->arena, snapshot_size(pair), sizeof(double), error);
        if (!estimate->snapshot)
            return false;
        estimate->kept =
            (struct stored_numbers){estimate->snapshot, snapshot_size(pair), snapshot_layout(pair)};
        estimate_keep(estimate);
    }
    estimate_aim(estimate, engine->t);
    return true;
}

void estimate_free(struct estimate *estimate)
{
    pair_free(&estimate->pair);
    arena_free(&estimate->arena);
}

void estimate_keep(struct estimate *estimate)
{
    if (estimate->snapshot)
        snapshot_take(&estimate->pair, estimate->snapshot);
}

/* The warning and its advice come only at the end. So that the user of a long run need not wait for
 * it, this gives one early note if an orbit is already far off. */
static void hint(struct estimate *estimate)
{
    const struct pair *pair = &estimate->pair;
    const size_t look = pair->compared - 1;
    const double work = pair_work_of(pair, pair->trace[COARSE].evaluations[look] +
                                               pair->trace[FINE].evaluations[look]);
    for (size_t i = 0;
         !estimate->hinted && work > LONG_RUN && pair->compared < pair->looks && i < pair->count;
         i++) {
        const struct gaps *gaps = &pair->gaps[i];
        estimate->hinted = gaps_apart(gaps) > 10 * PARTED * gaps->size && !isnan(gaps->parted);
        if (estimate->hinted)
            notify_note(estimate->plan.notifier, NOWHERE,
                        "the orbit of particle %" PRIu64
                        " is already off by %.2g%% of its size; the "
                        "end of the run will tell what would mend that",
                        estimate->ids[i], fmin(99, 100 * gaps_apart(gaps) / gaps->size));
    }
}

static void compare(struct estimate *estimate)
{
    while (pair_compare_next(&estimate->pair))
        hint(estimate);
    estimate->behind = !pair_has_reached(&estimate->pair);
}

void estimate_aim(struct estimate *estimate, double t)
{
    if (!estimate->active || estimate->afterward)
        return;
    estimate->pair.target = t;
    compare(estimate);
}

void estimate_start(struct estimate *estimate)
{
    if (estimate->behind)
        time_slice_start(&estimate->slice, &estimate->pair, estimate->engine->threads);
}

bool estimate_finish(struct estimate *estimate, struct error *error)
{
    if (!estimate->behind)
        return true;
    if (!time_slice_finish(&estimate->slice, error))
        return false;
    compare(estimate);
    return true;
}

bool estimate_count_arrivals(struct estimate *estimate, const struct engine *engine,
                             struct error *error)
{
    return !engine->plan.scenario->estimate ||
           arrivals_count(&estimate->arrivals, engine, &estimate->arena, error);
}
