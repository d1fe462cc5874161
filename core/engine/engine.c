#include "engine/engine.h"

#include "base/clock.h"
#include "base/isa.h"
#include "engine/census.h"
#include "engine/events.h"
#include "engine/notices.h"
#include "engine/resources.h"
#include "engine/segment.h"
#include "engine/starts.h"

#include <stdlib.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#endif

enum {
    SAMPLE_ROWS = 4096,
    CHEAP_WORK = 1 << 18, /* particle-steps that take no time worth saving */
    LONGEST_STRIDE = 17,  /* a prime, so as not to keep step with a gyration */
    AMPLE_SPAN = 128      /* steps that outweigh loading and storing a batch */
};

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

/* Calls `job` for each batch of the active particles, in parallel. */
static void for_each_batch(struct engine *engine, uint64_t to,
                           void (*job)(const struct engine *, struct worker *, uint64_t))
{
    const size_t active = engine->particles.active_count;
    if (!active)
        return;
    const size_t workers = (size_t)earlier(engine->worker_count, divide_up(active, LARMOR_LANES));
    const size_t rounds = divide_up(active, LARMOR_BATCH * workers);
    const size_t size = padded_count(divide_up(active, rounds * workers));
#pragma omp parallel for schedule(dynamic) num_threads(workers)
    for (size_t first = 0; first < active; first += size) {
        struct worker *worker = engine->workers[omp_get_thread_num()];
        pack_load(worker->pack, first, (size_t)earlier(size, active - first));
        job(engine, worker, to);
    }
}

static bool make_particles(struct engine *engine, struct error *error)
{
    struct particles *particles = &engine->particles;
    struct arena *arena = &engine->arena;
    const struct cluster *cluster = engine->plan.cluster;
    particles->first_id = cluster_first(cluster, cluster_rank(cluster), engine->total);
    const size_t count = (size_t)earlier(
        cluster_first(cluster, cluster_rank(cluster) + 1, engine->total) - particles->first_id,
        SIZE_MAX);
    particles->count = particles->active_count = count;
    particles->width = RECORD_STATE + engine->plan.method->method.state_count;
    const size_t each =
        particles->width * sizeof(double) + sizeof *particles->fates + sizeof *particles->active;
    if (!resources_accept_memory(&engine->plan, (double)count, (double)each, error))
        return false;
    particles->records = arena_array(arena, count, particles->width * sizeof(double), error);
    particles->fates = arena_array(arena, count, sizeof *particles->fates, error);
    particles->active = arena_array(arena, count, sizeof *particles->active, error);
    if (!particles->records || !particles->fates || !particles->active)
        return false;
    for (size_t index = 0; index < count; index++)
        particles->active[index] = index;
    return true;
}

static bool make_workers(struct engine *engine, struct error *error)
{
    engine->threads = resources_threads(&engine->plan);
    const size_t count =
        (size_t)earlier((size_t)engine->threads, engine->particles.count / LARMOR_LANES + 1);
    engine->workers = arena_array(&engine->arena, count, sizeof(struct worker *), error);
    for (size_t w = 0; w < count; w++) {
        /* Each in a block of its own, so that no two threads write to one cache line. */
        struct worker *worker = arena_aligned(&engine->arena, 2, sizeof *worker, error);
        if (!engine->workers || !worker)
            return false;
        worker->pack =
            pack_new(engine->plan.scenario, engine->plan.model, &engine->plan.method->method,
                     engine->isa, &engine->particles, &engine->arena, error);
        if (!worker->pack)
            return false;
        engine->workers[engine->worker_count++] = worker;
    }
    return true;
}

static void prepare_steps(struct engine *engine)
{
    const double work = (double)engine->total * (double)engine->timeline.steps / CHEAP_WORK;
    engine->stride = work < LONGEST_STRIDE ? (uint64_t)work | 1 : LONGEST_STRIDE;
    engine->span = 1;
    notices_arm(engine);
}

bool engine_create(struct engine *engine, const struct engine_plan *plan, struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    *engine = (struct engine){
        .plan = *plan, .isa = plan->model->isa, .total = scenario->particles.particles};
    double step = plan->step > 0 ? plan->step : scenario->time.step;
    engine->samples.at_end = plan->every;
    engine->samples.capacity = plan->every ? SAMPLE_ROWS : 0;
    engine->samples.rows =
        arena_array(&engine->arena, engine->samples.capacity, sizeof(struct row), error);
    const bool made =
        engine->samples.rows &&
        (step == 0 || timeline_make(&engine->timeline, &scenario->time, step, error)) &&
        make_particles(engine, error) && make_workers(engine, error);
    if (!cluster_agree(plan->cluster, made, error))
        return false;

    for_each_batch(engine, 0, starts_begin);
    if (!starts_accept(engine, &step, error) ||
        !timeline_make(&engine->timeline, &scenario->time, step, error))
        return false;
    census_take(engine, 0);
    notices_start(engine);
    prepare_steps(engine);
    return true;
}

void engine_restore(struct engine *engine, uint64_t step, struct tally tally)
{
    struct particles *particles = &engine->particles;
    particles->active_count = particles->count;
    for (size_t index = 0; index < particles->count; index++)
        particles->active[index] = index;
    memset(engine->ended, 0, sizeof engine->ended);
    engine->workers[0]->ended = particles->count;
    engine->step = engine->first_step = step;
    engine->tally = tally;
    census_take(engine, 0);
    prepare_steps(engine);
}

void engine_free(struct engine *engine)
{
    for (size_t w = 0; w < engine->worker_count; w++)
        free(engine->workers[w]->crossings.crossing);
    free(engine->crossings.crossing);
    arena_free(&engine->arena);
}

bool engine_finished(const struct engine *engine)
{
    return engine->step == engine->timeline.steps || !engine->remaining;
}

/* A segment ends only where the energy is looked at anyway, so timing never shows in a result. */
static uint64_t plan_segment(struct engine *engine, uint64_t limit)
{
    const uint64_t every = engine->plan.every;
    uint64_t to = next_multiple(engine->step + engine->span - 1, engine->stride);
    to = earlier(to, earlier(limit, engine->timeline.steps));
    if (!every)
        return to;
    struct samples *samples = &engine->samples;
    const uint64_t room = samples->capacity / engine->remaining;
    samples->first_step = next_multiple(engine->step, every);
    if (to > samples->first_step && (to - samples->first_step - 1) / every >= room)
        to = samples->first_step + room * every;
    samples->buffered =
        to > samples->first_step ? (size_t)((to - samples->first_step - 1) / every) + 1 : 0;
    samples->slots = engine->particles.active_count;
    samples->at_end = to % every == 0 || to == engine->timeline.steps;
    for (size_t i = 0; i < samples->buffered * samples->slots; i++)
        samples->rows[i].status = LARMOR_STATUS_DONE;
    return to;
}

/* Aims at a tenth of a second, for progress and signals, or longer where that has too few steps. */
static void adapt_span(struct engine *engine, uint64_t taken, double seconds)
{
    const double aim = taken < AMPLE_SPAN ? 2 : 0.1;
    const size_t crossings = engine->crossings.count; /* they wait in memory until a segment ends */
    if (seconds < aim && taken >= engine->span && crossings < SAMPLE_ROWS / 8)
        engine->span *= seconds < aim / 8 ? 8 : 2;
    else if ((seconds > 4 || crossings > 4 * SAMPLE_ROWS) && engine->span > 1)
        engine->span /= 2;
}

bool engine_advance(struct engine *engine, uint64_t limit, struct error *error)
{
    const uint64_t to = plan_segment(engine, limit);
    const double began = clock_seconds();
    for_each_batch(engine, to, segment_run);
    const double seconds = clock_seconds() - began;
    const uint64_t taken = to - engine->step;
    if (events_wanted(engine->plan.scenario) && !events_gather(engine, error))
        return false;
    engine->step = to;
    adapt_span(engine, taken, census_take(engine, seconds));
    cluster_broadcast(engine->plan.cluster, &engine->span, sizeof engine->span);
    return true;
}

void engine_summarise(const struct engine *engine, larmor_summary *summary)
{
    const struct instance *method = engine->plan.method;
    const bool finished = engine_finished(engine);
    *summary = (larmor_summary){
        .method = method->plugin->name,
        .method_resolved = method->resolved,
        .field_resolved = engine->plan.model->field_resolved,
        .instruction_set = isa_name(engine->isa),
        .order = method->method.order,
        .threads =
            (int)earlier(engine->worker_count, divide_up(engine->particles.count, LARMOR_LANES)),
        .ranks = engine->plan.cluster ? engine->plan.cluster->size : 1,
        .particles = engine->total,
        .steps = engine->timeline.steps,
        .steps_taken = engine->step,
        .resumed_at = engine->first_step,
        .start = engine->timeline.start,
        .end = engine->timeline.end,
        .step = engine->timeline.h < 0 ? -engine->timeline.h : engine->timeline.h,
        .seconds = summary->seconds,
        .energy_error = engine->tally.physical,
        .modified_energy_error = engine->tally.modified,
        .done = finished ? engine->remaining : 0,
        .stopped = engine->ended[FATE_STOPPED],
        .outside = engine->ended[FATE_OUTSIDE],
        .diverged = engine->ended[FATE_NOT_FINITE] + engine->ended[FATE_FAULT],
    };
    const double lost = (double)(summary->stopped + summary->outside) / (double)engine->total;
    summary->lost_fraction = lost;
    summary->lost_fraction_error = sqrt(lost * (1 - lost) / (double)engine->total);
}
