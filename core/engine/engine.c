/* Creates an engine's parts, and takes them from segment to segment. */
#include "engine/engine.h"

#include "base/wall_time.h"
#include "engine/resources.h"
#include "engine/starts.h"
#include "events/hits.h"

static uint64_t total_of(const struct engine *engine)
{
    return engine->plan.scenario->particles.particles;
}

/* The fixed step or max_step; 0 if it is to follow from `steps_per_gyration`. */
static double given_step(const struct engine_plan *plan)
{
    return plan_is_adaptive(plan) ? span_max_step(&plan->time) : plan->time.step;
}

static bool make_timeline(struct engine *engine, double step, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    return timeline_make(&engine->timeline, &plan->time, step,
                         plan_is_adaptive(plan) ? "max_step" : "step", error);
}

static bool lay_out_particles(struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const size_t share = plan_even_share(plan);
    engine->particles = (struct particles){
        cluster_first(plan->cluster, cluster_rank(plan->cluster), total_of(engine)), share, share,
        .ids = plan->ids, .catalog = &engine->catalog};
    return layout_make(&engine->particles.layout, plan, &engine->catalog, &engine->arena, error);
}

/* It is collective. */
static bool make_particles(struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const bool copied = plan_is_adaptive(plan) && plan->scenario->output.checkpoint.path;
    const double bytes = (1 + copied) * (double)particles_bytes_each(&engine->particles);
    if (!balance_create(&engine->balance, plan,
                        bytes + (plan->sampled ? (double)sizeof(struct row) : 0),
                        &engine->particles, &engine->arena, error))
        return false;
    engine->settled = engine->particles;
    return resources_accept_memory(plan, (double)engine->particles.count, bytes, "lower \"count\"",
                                   error) &&
           particles_allocate(&engine->particles, &engine->arena, error) &&
           (!copied || particles_allocate(&engine->settled, &engine->arena, error));
}

/* A checkpoint during an open segment holds the state at that segment's start. So the sums over
 * time are deferred until a segment is complete. */
static bool make_bins(struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const struct outputs *outputs = &plan->scenario->output;
    const bool deferred = engine->settled.records;
    if (!plan->summed || plan->ids || !outputs->histograms)
        return true;
    struct bins at_ends;
    const double bytes = bins_plan(&engine->time_spent, &engine->catalog, true, deferred) +
                         bins_plan(&at_ends, &engine->catalog, false, false);
    return resources_accept_bytes(plan, bytes, outputs->histogram->node->place, "the histograms",
                                  "lower \"bins\"", error) &&
           bins_allocate(&engine->time_spent, deferred, &engine->arena, error);
}

static bool make_samples(struct engine *engine, double interval, struct error *error)
{
    const size_t count = engine->particles.count;
    return samples_schedule(&engine->samples, &engine->plan, engine->catalog.kept_count,
                            &engine->timeline, interval, error) &&
           (!count ||
            resources_accept_memory(&engine->plan, (double)count,
                                    samples_bytes(&engine->samples, count) / (double)count,
                                    "raise \"interval\", lower \"count\"", error)) &&
           samples_allocate(&engine->samples, engine->particles.capacity, &engine->arena, error);
}

/* Sets up the timeline and all that depends on it, and puts the engine at the state's step and
 * time. */
static bool set_timeline(struct engine *engine, const struct engine_state *state,
                         struct error *error)
{
    const bool made = make_timeline(engine, fabs(state->h), error) &&
                      make_samples(engine, state->interval, error);
    if (!cluster_agree(engine->plan.cluster, made, error))
        return false;
    engine->step = state->step;
    engine->t = state->t;
    engine->segment =
        (struct segment){&engine->timeline, &engine->monitor, &engine->samples, state->step,
                         state->step,       state->t,         state->t};
    engine->fixed = fixed_make(total_of(engine), engine->timeline.steps, !engine->plan.unwatched);
    if (plan_is_adaptive(&engine->plan))
        adaptive_make(&engine->adaptive, &engine->plan, &engine->timeline);
    monitor_arm(&engine->monitor, &engine->plan, fabs(state->h));
    return true;
}

static void collect(struct engine *engine)
{
    struct findings news = {0};
    const bool any_ended =
        workers_take_news(&engine->workers, &news, &engine->found, &engine->found_hits);
    monitor_collect(&engine->monitor, &engine->plan, &engine->particles, &news, any_ended);
}

/* If the run keeps the length of each field line behind its start, traces the lines the other way
 * in a second engine to find those lengths. */
static bool trace_behind(struct engine *engine, struct error *error)
{
    const size_t k = catalog_find_kept(&engine->catalog, ORIGIN_BEHIND);
    if (k == NOT_KEPT || engine->plan.is_behind)
        return true;
    static const struct notifier quiet = {0};
    struct engine_plan plan = engine->plan;
    plan.time.end = 2 * plan.time.start - plan.time.end;
    plan.notifier = &quiet;
    plan.sampled = plan.summed = false;
    plan.is_behind = true;
    struct engine *other = arena_aligned(&engine->arena, 1, sizeof *other, error);
    if (!cluster_agree(plan.cluster, other, error))
        return false;
    bool ok = engine_create(other, &plan, error);
    while (ok && !engine_finished(other))
        ok =
            cluster_agree(plan.cluster, error_unless_interrupted(plan.interrupted, error), error) &&
            cluster_agree(plan.cluster, engine_advance(other, plan.time.end, error), error);
    for (size_t i = 0; ok && i < engine->particles.count; i++) {
        const enum fate fate = other->particles.fates[i];
        if (fate == FATE_STOPPED || fate == FATE_OUTSIDE)
            particles_record(&engine->particles, i)[engine->particles.layout.kept + k] =
                fabs(particles_record(&other->particles, i)[RECORD_T] - plan.time.start);
    }
    engine_free(other);
    return ok;
}

bool engine_create(struct engine *engine, const struct engine_plan *plan, struct error *error)
{
    *engine = (struct engine){.plan = *plan, .threads = resources_threads(plan)};
    struct engine_state start = {.t = plan->time.start, .h = given_step(plan)};
    const bool laid_out = catalog_make(&engine->catalog, plan->scenario, plan->model, plan->method,
                                       &engine->arena, error) &&
                          (start.h == 0 || make_timeline(engine, start.h, error)) &&
                          lay_out_particles(engine, error);
    if (!cluster_agree(plan->cluster, laid_out, error))
        return false;
    const bool made = make_particles(engine, error) && make_bins(engine, error) &&
                      workers_create(&engine->workers, plan, engine->threads, &engine->particles,
                                     &engine->samples, &engine->time_spent, &engine->arena, error);
    if (!cluster_agree(plan->cluster, made, error) ||
        !starts_make(plan, &engine->workers, &start.h, error) ||
        !model_is_sound(plan->model, error) || !set_timeline(engine, &start, error) ||
        !trace_behind(engine, error))
        return false;
    collect(engine);
    warn_of_start(plan, engine->monitor.ended, engine->monitor.stopped.at_name);
    if (plan_is_adaptive(plan)) {
        adaptive_begin(&engine->adaptive, &engine->segment, &engine->workers);
        collect(engine);
    }
    return true;
}

void engine_free(struct engine *engine)
{
    workers_free(&engine->workers);
    crossings_free(&engine->found);
    crossings_free(&engine->crossings);
    crossings_free(&engine->found_hits);
    crossings_free(&engine->hits);
    arena_free(&engine->arena);
}

struct engine_state engine_state_of(const struct engine *engine)
{
    return (struct engine_state){engine->step, engine->t, engine->timeline.h,
                                 engine->samples.interval, engine->monitor.findings};
}

const struct particles *engine_settled(const struct engine *engine)
{
    return engine->open ? &engine->settled : &engine->particles;
}

bool engine_restore(struct engine *engine, const struct engine_state *state, struct error *error)
{
    engine->monitor = (struct monitor){.findings = state->findings,
                                       .divergences_told = engine->monitor.divergences_told};
    if (!set_timeline(engine, state, error))
        return false;
    samples_skip_to(&engine->samples, state->step, state->t);
    particles_list_all(&engine->particles);
    monitor_collect(&engine->monitor, &engine->plan, &engine->particles, &(struct findings){0},
                    true);
    engine->resumed_steps =
        plan_is_adaptive(&engine->plan) ? state->findings.most_steps : state->step;
    return true;
}

bool engine_finished(const struct engine *engine)
{
    return engine->step == engine->timeline.steps || !engine->monitor.remaining;
}

bool engine_has_reached(const struct engine *engine, double t)
{
    return engine_finished(engine) ||
           (plan_is_adaptive(&engine->plan) ? !timeline_before(&engine->timeline, engine->t, t)
                                            : engine->step >= timeline_count(&engine->timeline, t));
}

/* Whether a stored record's time and count of steps are possible. Under a tolerance a particle
 * rests between the run's start and the time t that the run has reached, or later if it has yet to
 * start. */
static bool is_in_time(const struct engine *engine, const double *record, double t)
{
    const double start = engine->plan.time.start;
    const double *slot = record + engine->particles.layout.control;
    t = engine->plan.scenario->particles.staggered ? engine->plan.time.end : t;
    return !plan_is_adaptive(&engine->plan) ||
           (record[RECORD_T] >= fmin(start, t) && record[RECORD_T] <= fmax(start, t) &&
            slot[CONTROL_STEP_COUNT] >= 0 && slot[CONTROL_STEP_COUNT] < 0x1p53);
}

/* Whether a stopped particle's stored stop is valid. Checkpoints of formats 1 and 2 lack the stop,
 * so it is inferred from the position. */
static bool has_stop(const struct engine *engine, double *record)
{
    const struct stops *stops = &engine->plan.scenario->stops;
    double *stop = record + engine->particles.layout.stop;
    if (stops->count && isnan(*stop))
        *stop =
            (double)hits_choose(stops, hits_nearest(stops, larmor_vec_of(record + RECORD_X)),
                                larmor_vec_of(record + RECORD_X),
                                larmor_scale(engine->timeline.h, larmor_vec_of(record + RECORD_V)));
    return stops->count && *stop >= 0 && *stop < (double)stops->count;
}

bool engine_adopt(struct engine *engine, size_t index, double fate,
                  const struct conversion *conversion, const double *stored, double t)
{
    double *record = particles_record(&engine->particles, index);
    if (!(fate >= 0 && fate < (double)FATES))
        return false;
    engine->particles.fates[index] = (uint8_t)fate;
    conversion_apply(conversion, stored, record);
    return is_in_time(engine, record, t) &&
           (engine->particles.fates[index] != FATE_STOPPED || has_stop(engine, record));
}

double engine_open(struct engine *engine, double limit)
{
    struct segment *segment = &engine->segment;
    balance_ranks(&engine->balance, &engine->plan, segment, &engine->particles);
    segment->from = engine->step;
    segment->after = engine->t;
    /* The segment must fit the field's window of time. That is taken to be long enough for
     * progress: a whole fixed step, or more than the round-off of t. */
    const double least = plan_is_adaptive(&engine->plan) ? LEAST_SEGMENT * fabs(engine->t)
                                                         : 1.5 * fabs(engine->timeline.h);
    const double window_end =
        engine->t + copysign(fmax(model_window(engine->plan.model), least), engine->timeline.h);
    limit = timeline_before(&engine->timeline, window_end, limit) ? window_end : limit;
    if (plan_is_adaptive(&engine->plan))
        adaptive_plan(&engine->adaptive, segment, &engine->particles, engine->plan.cluster, limit);
    else
        fixed_plan(&engine->fixed, segment, timeline_count(&engine->timeline, limit));
    samples_open(&engine->samples, engine->particles.active_count, segment->to, segment->until);
    if (engine->settled.records)
        particles_copy(&engine->settled, &engine->particles);
    engine->seconds = 0;
    engine->open = true;
    return segment->until;
}

static bool close_segment(struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const struct monitor before = engine->monitor;
    engine->step = engine->segment.to;
    engine->t = engine->segment.until;
    bins_settle(&engine->time_spent);
    collect(engine);
    if (plan->scenario->output.sectioned &&
        !crossings_gather(&engine->crossings, &engine->found, plan->cluster, engine->timeline.h > 0,
                          error))
        return false;
    if (plan->scenario->output.last_rows &&
        !crossings_gather(&engine->hits, &engine->found_hits, plan->cluster, engine->timeline.h > 0,
                          error))
        return false;
    engine->seconds = cluster_largest(plan->cluster, engine->seconds);
    struct segment_cost cost = {
        engine->seconds,
        (double)(engine->monitor.findings.accepted - before.findings.accepted) /
            (double)before.remaining,
        engine->crossings.count};
    cluster_broadcast(plan->cluster, &cost, sizeof cost);
    if (plan_is_adaptive(plan))
        adaptive_adapt(&engine->adaptive, &engine->segment, cost);
    else
        fixed_adapt(&engine->fixed, &engine->segment, cost);
    return true;
}

bool engine_advance(struct engine *engine, double limit, struct error *error)
{
    engine->crossings.count = engine->hits.count = 0;
    if (!engine->open)
        (void)engine_open(engine, limit);
    const double began = wall_seconds();
    engine->open = false;
    if (plan_is_adaptive(&engine->plan))
        engine->open =
            cluster_any(engine->plan.cluster,
                        !adaptive_run(&engine->adaptive, &engine->segment, &engine->workers));
    else
        fixed_run(&engine->fixed, &engine->segment, &engine->workers);
    engine->seconds += wall_seconds() - began;
    return model_is_sound(engine->plan.model, error) &&
           (engine->open || close_segment(engine, error));
}

static void close_blocks(LARMOR_UNUSED const void *data, struct worker *worker)
{
    for (size_t lane = 0; lane < worker->pack->live; lane++)
        dwell_close(worker->dwell, worker->pack, lane);
    dwell_flush(worker->dwell);
    worker->pack->live = 0;
}

void engine_close_sums(struct engine *engine)
{
    if (plan_sums_time(&engine->plan))
        workers_for_each_batch(&engine->workers, close_blocks, NULL);
    bins_settle(&engine->time_spent);
}
