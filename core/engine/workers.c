/* Creates each thread's workspace, and shares the particles among them. */
#include "engine/workers.h"

#include "base/openmp.h"

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

enum {
    CACHE_LINES = 128 /* bytes of padding: a processor may fetch two cache lines together */
};

/* Gives a worker only the packs and the stepper that this run can need. */
static bool equip(struct worker *worker, const struct engine_plan *plan,
                  struct particles *particles, struct arena *arena, struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    const bool adaptive = plan_is_adaptive(plan);
    struct events *events = &worker->events;
    events->refines = adaptive || !plan_knows_force(plan);
    const bool has_events =
        scenario->stops.count || scenario->output.sectioned || model_is_bounded(plan->model);
    /* The three reasons for taking a part of a step. */
    const bool for_events = events->refines || (has_events && model_has_magnetic(plan->model));
    const bool for_samples =
        plan->ids || (plan->sampled && (adaptive || scenario->output.interval > 0));
    const bool for_latecomers = !adaptive && scenario->particles.staggered;

    worker->pack = pack_new(plan, particles, !adaptive, arena, error);
    if (for_latecomers)
        worker->newborn = pack_new(plan, particles, false, arena, error);
    if (for_events || for_samples || for_latecomers) {
        worker->stepper = stepper_new(plan, particles, arena, error);
        if (!worker->stepper)
            return false;
        events->orbit.stepper = worker->queue.stepper = worker->stepper;
    }
    if (for_events)
        events->orbit.inner = pack_new(plan, particles, false, arena, error);
    if (for_samples)
        worker->queue.pack = pack_new(plan, particles, false, arena, error);
    if (plan_has_kicks(plan))
        worker->kicks = kicks_new(plan, particles, arena, error);
    return events_create(events, plan, particles, arena, error) && worker->pack &&
           (!plan_has_kicks(plan) || worker->kicks) && (!for_events || events->orbit.inner) &&
           (!for_samples || worker->queue.pack) && (!for_latecomers || worker->newborn);
}

bool workers_create(struct workers *workers, const struct engine_plan *plan, int threads,
                    struct particles *particles, const struct samples *samples, struct bins *bins,
                    struct arena *arena, struct error *error)
{
    const size_t count = (size_t)min_count((size_t)threads, particles->capacity / LARMOR_LANES + 1);
    const size_t most_pending = 2 * (size_t)min_count(particles->capacity, LARMOR_BATCH);
    *workers =
        (struct workers){arena_array(arena, count, sizeof(struct worker *), error), 0, particles};
    for (size_t w = 0; w < count; w++) {
        /* Each worker has a block of its own, so that no two threads write to one cache line. */
        struct worker *worker = arena_aligned(
            arena, 1, sizeof *worker + most_pending * sizeof(struct pending) + CACHE_LINES, error);
        if (!workers->worker || !worker || !equip(worker, plan, particles, arena, error))
            return false;
        if (plan_sums_time(plan)) {
            worker->dwell = dwell_new(plan, particles, bins, arena, error);
            if (!worker->dwell)
                return false;
        }
        worker->number = w;
        worker->queue.watch = worker->events.watch;
        worker->keeps_hits = plan->sampled && plan->scenario->output.last_rows;
        worker->queue.samples = samples;
        workers->worker[workers->count++] = worker;
    }
    return true;
}

void workers_free(struct workers *workers)
{
    for (size_t w = 0; w < workers->count; w++) {
        crossings_free(&workers->worker[w]->events.crossings);
        crossings_free(&workers->worker[w]->hits);
    }
}

static size_t count_busy(const struct workers *workers)
{
    return (size_t)min_count(workers->count,
                             divide_up(workers->particles->active_count, LARMOR_LANES));
}

size_t workers_batch_size(const struct workers *workers)
{
    const size_t active = workers->particles->active_count;
    const size_t busy = count_busy(workers);
    return busy ? padded_count(divide_up(active, divide_up(active, LARMOR_BATCH * busy) * busy))
                : 0;
}

void workers_for_each_batch(const struct workers *workers, worker_job *job, const void *data)
{
    const size_t active = workers->particles->active_count;
    const size_t size = workers_batch_size(workers);
    if (!active)
        return;
#pragma omp parallel for schedule(dynamic) num_threads(count_busy(workers))
    for (size_t first = 0; first < active; first += size) {
        struct worker *worker = workers->worker[omp_get_thread_num()];
        pack_load(worker->pack, first, (size_t)min_count(size, active - first));
        job(data, worker);
    }
}

void workers_for_each(const struct workers *workers, worker_job *job, const void *data)
{
    const size_t busy = count_busy(workers);
    if (!busy)
        return;
#pragma omp parallel for schedule(static, 1) num_threads(busy)
    for (size_t w = 0; w < busy; w++)
        job(data, workers->worker[w]);
}

bool workers_take_news(const struct workers *workers, struct findings *findings,
                       struct crossings *crossings, struct crossings *hits)
{
    bool any_ended = false;
    for (size_t w = 0; w < workers->count; w++) {
        struct worker *worker = workers->worker[w];
        findings_merge(findings, &worker->findings);
        crossings_move(crossings, &worker->events.crossings);
        crossings_move(hits, &worker->hits);
        any_ended |= worker->any_ended;
        worker->findings = (struct findings){0};
        worker->any_ended = false;
    }
    return any_ended;
}
