/* Takes particles through a segment under a tolerance.
 *
 * A step is never cut short for a sample or for the end of a segment, so an orbit depends on
 * neither. The step that passes the segment's end is taken, for the rows that lie before there, and
 * then dropped: the particle rests where that step began, and the next segment takes it again. */
#include "engine/adaptive.h"

#include "base/clock.h"
#include "engine/surfaces.h"

#define PAUSE_SECONDS 0.25

enum {
    FIRST_STEPS = 64 /* in the first segment */
};

struct job {
    struct adaptive_clock *clock;
    const struct segment *segment;
    size_t lanes;
    double deadline;
};

enum verdict {
    VERDICT_AGAIN, /* rejected */
    VERDICT_MOVED,
    VERDICT_RESTS, /* at the end of the segment */
    VERDICT_ENDED
};

static larmor_scalars *clock_rows(const struct pack *pack)
{
    return pack->rows + pack->particles->clock;
}

void adaptive_make(struct adaptive_clock *clock, const struct engine_plan *plan,
                   const struct timeline *timeline)
{
    clock->control = control_make(plan, fabs(timeline->h));
    clock->length = 0;
}

struct beginning {
    const struct control *control;
    const struct segment *start;
};

static void begin_batch(const void *data, struct worker *worker)
{
    const struct beginning *job = data;
    struct pack *pack = worker->pack;
    const struct step_results *results = &worker->stepper->results;
    for (size_t lane = 0; lane < pack->live; lane++) {
        pack->origin[lane] = pack->start_time[lane];
        pack->pace[lane] = 1;
    }
    stepper_begin(worker->stepper, pack, &job->control->accuracy);
    pack_pad(pack);
    monitor_watch(job->start->monitor, &worker->findings, pack, (double)NAN);
    for (size_t lane = 0; lane < pack->live; lane++) {
        clock_rows(pack)[CLOCK_STEP][lane] =
            control_first_step(job->control, pack, lane, results->next[lane]);
        worker->findings.evaluations += results->evaluations[lane];
        pack_store(pack, lane, pack->start_time[lane], FATE_ACTIVE);
    }
    pack->live = 0;
}

void adaptive_begin(const struct adaptive_clock *clock, const struct segment *start,
                    const struct workers *workers)
{
    workers_for_each_batch(workers, begin_batch, &(struct beginning){&clock->control, start});
}

void adaptive_plan(struct adaptive_clock *clock, struct segment *segment,
                   const struct particles *particles, const struct cluster *cluster, double limit)
{
    const struct timeline *timeline = segment->timeline;
    const struct samples *samples = segment->samples;
    if (clock->length == 0) {
        clock->length =
            FIRST_STEPS *
            (particles->active_count
                 ? particles_record(particles, particles->active[0])[particles->clock + CLOCK_STEP]
                 : fabs(timeline->h));
        cluster_broadcast(cluster, &clock->length, sizeof clock->length);
    }
    const uint64_t full = samples_limit(samples, segment->monitor->remaining);
    const double ends[] = {limit,
                           timeline_time(&samples->times, full - (full < samples->times.steps))};
    segment->until =
        segment->after + copysign(fmax(clock->length, 1e-12 * fabs(segment->after)), timeline->h);
    for (size_t k = 0; k < COUNT_OF(ends); k++)
        segment->until =
            timeline_before(timeline, ends[k], segment->until) ? ends[k] : segment->until;
    segment->to = timeline_count(timeline, segment->until);
    clock->next = clock->arrived = 0;
}

void adaptive_adapt(struct adaptive_clock *clock, const struct segment *segment,
                    struct segment_cost cost)
{
    const double growth = segment_growth(cost);
    /* A segment of a few steps wastes a large share of them, whatever time it takes. */
    if (growth > 1 || cost.steps > 16)
        clock->length = growth * fmin(clock->length, 2 * fabs(segment->until - segment->after));
    else
        clock->length = fmin(2 * clock->length, 2 * fabs(segment->until - segment->after));
}

static void refill(const struct job *job, struct pack *pack)
{
    const size_t active = pack->particles->active_count;
    const size_t room = job->lanes - pack->live;
    if (!room || job->clock->next >= active)
        return;
    const size_t first = atomic_fetch_add(&job->clock->next, room);
    if (first < active)
        pack_append(pack, first, (size_t)min_count(room, active - first));
}

/* The step is the difference of two times, so that their sum gathers no round-off. */
static void set_clocks(const struct job *job, struct pack *pack, double *ends)
{
    const struct timeline *timeline = job->segment->timeline;
    for (size_t lane = 0; lane < pack->live; lane++) {
        const double t = pack->origin[lane] = pack->rows[RECORD_T][lane];
        const double next =
            t + copysign(control_clamp(&job->clock->control, t, clock_rows(pack)[CLOCK_STEP][lane]),
                         timeline->h);
        ends[lane] = timeline_before(timeline, next, timeline->end) ? next : timeline->end;
        pack->pace[lane] = fabs(ends[lane] - t);
    }
}

static enum verdict reject(const struct control *control, struct worker *worker, size_t lane,
                           double allowed)
{
    struct pack *pack = worker->pack;
    const enum fate fate =
        pack_step_is_whole(pack, lane) ? FATE_COLLAPSED : pack_diagnose(pack, lane);
    worker->findings.rejected++;
    pack_restore_lane(pack, lane);
    if (control_retry(control, pack, lane, allowed))
        return VERDICT_AGAIN;
    /* A field may be undefined beyond a stop, so that no step can pass it. */
    const larmor_vec3 ahead = larmor_add_scaled(larmor_get(pack->batch.x, lane),
                                                64 * worker->stepper->direction * pack->pace[lane],
                                                larmor_get(pack->batch.v, lane));
    pack_store(pack, lane, pack->origin[lane],
               surfaces_stop_at(&worker->events.scenario->stops, ahead) ? FATE_STOPPED : fate);
    return VERDICT_ENDED;
}

static enum verdict accept(const struct job *job, struct worker *worker, size_t lane, double end,
                           double allowed)
{
    const struct segment *segment = job->segment;
    struct pack *pack = worker->pack;
    struct findings *findings = &worker->findings;
    const double t = pack->origin[lane];
    struct ending ending;
    ending.fate = FATE_ACTIVE;
    if (events_possible(&worker->events, pack, lane))
        events_locate(&worker->events, pack, lane,
                      &(struct step){{t, end}, end - t, 0, segment->after, segment->until},
                      &ending);
    const double reached = ending.fate == FATE_ACTIVE ? end : ending.record[RECORD_T];
    if (segment->samples->buffered)
        samples_request(&worker->queue, pack, lane, t, reached);
    if (timeline_before(segment->timeline, segment->until, reached)) {
        pack_restore_lane(pack, lane);
        return VERDICT_RESTS;
    }
    const bool goes_on = control_go_on(&job->clock->control, pack, lane, allowed);
    const uint64_t steps =
        (uint64_t)(int64_t)clock_rows(pack)[CLOCK_STEPS][lane]; /* the faster way */
    findings->accepted++;
    findings->most_steps = steps > findings->most_steps ? steps : findings->most_steps;
    if (end != segment->timeline->end || steps == 1)
        findings_add_step(findings, pack->pace[lane]);
    pack->rows[RECORD_T][lane] = end;
    if (ending.fate == FATE_ACTIVE && goes_on)
        return VERDICT_MOVED;
    if (ending.fate == FATE_ACTIVE)
        pack_store(pack, lane, end, FATE_CREEPING);
    else
        events_store(pack, lane, &ending);
    pack_restore_lane(pack, lane);
    return VERDICT_ENDED;
}

/* Lets the method's rule have the last word on the next step of each lane that has moved. */
static void consult_method(const struct job *job, struct worker *worker,
                           const enum verdict *verdicts)
{
    const struct control *control = &job->clock->control;
    const struct step_results *results = &worker->stepper->results;
    struct pack *pack = worker->pack;
    double *step = clock_rows(pack)[CLOCK_STEP];
    for (size_t lane = 0; lane < pack->live; lane++) {
        pack->origin[lane] = pack->rows[RECORD_T][lane];
        pack->pace[lane] = step[lane];
    }
    stepper_propose(worker->stepper, pack, &control->accuracy);
    for (size_t lane = 0; lane < pack->live; lane++) {
        if (verdicts[lane] != VERDICT_MOVED)
            continue;
        worker->findings.evaluations += results->evaluations[lane];
        step[lane] = isnan(results->next[lane]) ? step[lane] : results->next[lane];
    }
}

/* Tries one step in every lane, and frees the lanes that are through the segment. */
static void try_step(const struct job *job, struct worker *worker)
{
    const struct control *control = &job->clock->control;
    struct pack *pack = worker->pack;
    larmor_scalars ends = {0};
    larmor_scalars allowed;
    enum verdict verdicts[LARMOR_BATCH] = {VERDICT_AGAIN};
    set_clocks(job, pack, ends);
    stepper_attempt(worker->stepper, pack);
    control_find_lengths(control, pack, &worker->stepper->results, allowed);
    uint64_t evaluations[LARMOR_BATCH];
    memcpy(evaluations, worker->stepper->results.evaluations, pack->live * sizeof *evaluations);
    events_measure(&worker->events, pack);
    bool any_moved = false;
    const size_t live = pack->live;
    for (size_t lane = 0; lane < live; lane++) {
        verdicts[lane] = control_accepts(control, pack, lane, allowed[lane])
                             ? accept(job, worker, lane, ends[lane], allowed[lane])
                             : reject(control, worker, lane, allowed[lane]);
        worker->findings.evaluations += verdicts[lane] == VERDICT_RESTS ? 0 : evaluations[lane];
        worker->any_ended |= verdicts[lane] == VERDICT_ENDED;
        any_moved |= verdicts[lane] == VERDICT_MOVED;
    }
    if (any_moved) {
        pack_pad(pack);
        monitor_watch(job->segment->monitor, &worker->findings, pack, (double)NAN);
    }
    if (any_moved && control->policy == POLICY_GUARD)
        consult_method(job, worker, verdicts);
    for (size_t lane = 0; lane < live; lane++) {
        const double t = pack->rows[RECORD_T][lane];
        if (verdicts[lane] == VERDICT_RESTS ||
            (verdicts[lane] == VERDICT_MOVED && t == job->segment->until))
            pack_store(pack, lane, t, FATE_ACTIVE);
    }
    pack_compact(pack);
    if (pack->live < live)
        job->clock->arrived += live - pack->live;
}

/* The pack keeps its particles over a pause. */
static void run_worker(const void *data, struct worker *worker)
{
    const struct job *job = data;
    do {
        refill(job, worker->pack);
        if (!worker->pack->live)
            break;
        try_step(job, worker);
    } while (clock_seconds() < job->deadline);
    samples_flush(&worker->queue);
}

bool adaptive_run(struct adaptive_clock *clock, const struct segment *segment,
                  const struct workers *workers)
{
    const struct job job = {clock, segment, workers_batch_size(workers),
                            clock_seconds() + PAUSE_SECONDS};
    workers_for_each(workers, run_worker, &job);
    return clock->arrived == workers->particles->active_count;
}
