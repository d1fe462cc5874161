/* Takes particles through a segment under a tolerance.
 *
 * A step is never cut short for a sample or for the end of a segment, so an orbit depends on
 * neither. The step that passes the segment's end is taken, to give the rows before that end, and
 * is then dropped: the particle rests where that step began, and the next segment takes it
 * again. */
#include "engine/adaptive.h"

#include "base/wall_time.h"
#include "engine/commit.h"
#include "stepping/allowance.h"
#include "stepping/stretch.h"

#define PAUSE_SECONDS 0.25 /* of wall time, after which an open segment pauses */
#define FEW_STEPS 16       /* of each particle in a segment; dropping one of so few is costly */
#define LOOK_AHEAD 64 /* shortest steps, within which a stop explains why a step has collapsed */

enum {
    FIRST_STEPS = 64, /* the length of the first segment, in first steps */
    /* With more batches than this for each thread, the load evens out by itself. */
    MANY_BATCHES = 4096
};

struct job {
    struct adaptive_driver *driver;
    const struct segment *segment;
    size_t lanes;
    uint64_t stride; /* between the indices of the active particles that are loaded in turn */
    double deadline;
};

enum decision {
    DECISION_AGAIN, /* the step was rejected */
    DECISION_MOVED,
    DECISION_RESTS, /* the step passed the segment's end, and was dropped */
    DECISION_ENDED
};

static larmor_scalars *control_slot(const struct pack *pack)
{
    return pack->entries + pack->particles->layout.control;
}

void adaptive_make(struct adaptive_driver *driver, const struct engine_plan *plan,
                   const struct timeline *timeline)
{
    driver->control = control_make(plan, fabs(timeline->h));
    driver->length = 0;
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
        control_slot(pack)[CONTROL_STEP][lane] =
            control_first_step(job->control, pack, lane, results->next[lane]);
        worker->findings.evaluations += results->evaluations[lane];
    }
    if (worker->kicks)
        (void)kicks_give(worker->kicks, pack,
                         (struct moment){job->start->timeline, (double)NAN, 0});
    for (size_t lane = 0; lane < pack->live; lane++)
        pack_store(pack, lane, pack->start_time[lane], FATE_ACTIVE);
    pack->live = 0;
}

void adaptive_begin(const struct adaptive_driver *driver, const struct segment *start,
                    const struct workers *workers)
{
    workers_for_each_batch(workers, begin_batch, &(struct beginning){&driver->control, start});
}

void adaptive_plan(struct adaptive_driver *driver, struct segment *segment,
                   const struct particles *particles, const struct cluster *cluster, double limit)
{
    const struct timeline *timeline = segment->timeline;
    const struct samples *samples = segment->samples;
    if (driver->length == 0) {
        driver->length =
            (double)FIRST_STEPS *
            (particles->active_count
                 ? particles_record(particles,
                                    particles->active[0])[particles->layout.control + CONTROL_STEP]
                 : fabs(timeline->h));
        cluster_broadcast(cluster, &driver->length, sizeof driver->length);
    }
    const uint64_t full = samples_limit(samples, segment->monitor->remaining);
    const double ends[] = {limit,
                           timeline_time(&samples->times, full - (full < samples->times.steps))};
    segment->until =
        segment->after +
        copysign(fmax(driver->length, LEAST_SEGMENT * fabs(segment->after)), timeline->h);
    for (size_t k = 0; k < COUNT_OF(ends); k++)
        segment->until =
            timeline_before(timeline, ends[k], segment->until) ? ends[k] : segment->until;
    segment->to = timeline_count(timeline, segment->until);
    driver->next = driver->arrived = 0;
}

void adaptive_adapt(struct adaptive_driver *driver, const struct segment *segment,
                    struct segment_cost cost)
{
    const double growth = segment_growth(cost);
    /* Each segment wastes one step of each particle, so a segment of few steps must grow, however
     * much wall time it takes. */
    if (growth > 1 || cost.steps > FEW_STEPS)
        driver->length = growth * fmin(driver->length, 2 * fabs(segment->until - segment->after));
    else
        driver->length = fmin(2 * driver->length, 2 * fabs(segment->until - segment->after));
}

/* Returns to their records the newly loaded particles that start after the segment. They would take
 * a step only to drop it, at a time for which the field may have no data in memory. Returns whether
 * there were any. */
static bool put_back_unborn(const struct job *job, struct pack *pack, size_t first_new)
{
    const struct segment *segment = job->segment;
    const size_t live = pack->live;
    bool any = false;
    for (size_t lane = first_new; lane < live; lane++) {
        const double t = pack->entries[RECORD_T][lane];
        if (timeline_before(segment->timeline, segment->until, t)) {
            pack_store(pack, lane, t, FATE_ACTIVE);
            any = true;
        }
    }
    if (any) {
        pack_compact(pack);
        job->driver->arrived += live - pack->live;
    }
    return any;
}

static void refill(const struct job *job, struct pack *pack)
{
    const size_t active = pack->particles->active_count;
    size_t live = 0;
    do {
        live = pack->live;
        const size_t room = job->lanes - live;
        if (!room || job->driver->next >= active)
            return;
        const size_t first = atomic_fetch_add(&job->driver->next, room);
        for (size_t n = first; n < active && n < first + room; n++)
            pack_append(pack, (size_t)((uint64_t)n * job->stride % active), 1);
    } while (pack->scenario->particles.staggered && put_back_unborn(job, pack, live));
}

static enum decision reject(const struct control *control, struct worker *worker, size_t lane,
                            double allowed)
{
    struct pack *pack = worker->pack;
    const enum fate fate =
        pack_step_is_whole(pack, lane) ? FATE_COLLAPSED : pack_diagnose(pack, lane);
    worker->findings.rejected++;
    if (control_retry(control, pack, lane, allowed))
        return DECISION_AGAIN;
    /* No shorter step is possible. If a stop lies just ahead, the field is presumably undefined
     * beyond it, so the particle ends at that stop and has not diverged. */
    const larmor_vec3 ahead =
        larmor_add_scaled(larmor_get(pack->batch.x, lane),
                          LOOK_AHEAD * worker->stepper->direction * pack_orbit_step(pack, lane),
                          larmor_get(pack->batch.v, lane));
    const size_t stop = events_stop_at(&worker->events, pack, lane, ahead, pack->origin[lane]);
    if (stop != NO_STOP)
        pack_set_stop(pack, lane, stop);
    commit_plan_end(worker, lane, pack->origin[lane], stop != NO_STOP ? FATE_STOPPED : fate);
    return DECISION_ENDED;
}

/* For a step that has met the tolerance. It may still pass the segment's end, or be the particle's
 * last. */
static enum decision accept(const struct job *job, struct worker *worker, size_t lane, double end)
{
    const struct segment *segment = job->segment;
    struct pack *pack = worker->pack;
    const double t = pack->origin[lane];
    const enum prospect prospect = commit_examine(
        worker, pack, lane, &(struct step){{t, end}, end - t, 0, segment->after, segment->until},
        segment->samples->buffered);
    if (prospect != PROSPECT_GOES_ON)
        return prospect == PROSPECT_ENDS ? DECISION_ENDED : DECISION_RESTS;
    if (control_slot(pack)[CONTROL_CREEP][lane] < job->driver->control.longest_creep)
        return DECISION_MOVED;
    commit_plan_end(worker, lane, end, FATE_CREEPING);
    return DECISION_ENDED;
}

/* The results of one attempted step of every lane. */
struct round {
    larmor_scalars ends, allowed;
    larmor_scalars taken; /* 1 where the step has become part of the orbit, and else 0 */
    enum decision decisions[LARMOR_BATCH];
    bool cut[LARMOR_BATCH];      /* the step was cut short to end where a kick is due */
    bool any_moved, any_through; /* `any_through`: some lane has reached the segment's end */
};

/* Marks as taken the steps that meet the tolerance, end within the segment and can have no sample.
 * Unless an event is near they need no call of `accept`, and that is the usual case. */
LARMOR_KERNEL(find_plain_steps,
              (const struct job *job, const struct worker *worker, struct round *round),
              (job, worker, round))
{
    const struct control control = job->driver->control;
    const struct pack *pack = worker->pack;
    const double *creep = control_slot(pack)[CONTROL_CREEP];
    const double until =
        job->segment->samples->buffered ? -HUGE_VAL : control.direction * job->segment->until;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double plain = pack->pace[i] <= control.lenience * round->allowed[i] ? 1 : 0;
        round->taken[i] =
            ((control.direction * round->ends[i] < until) & (creep[i] < control.longest_creep))
                ? plain
                : 0;
    }
}

static void settle(const struct job *job, struct worker *worker, size_t lane, struct round *round)
{
    const struct control *control = &job->driver->control;
    const struct pack *pack = worker->pack;
    const double allowed = round->allowed[lane];
    const bool accepted = pack->pace[lane] <= control->lenience * allowed;
    const enum decision decision = round->decisions[lane] =
        accepted ? accept(job, worker, lane, round->ends[lane])
                 : reject(control, worker, lane, allowed);
    round->taken[lane] = accepted && decision != DECISION_RESTS;
    round->any_through |= decision == DECISION_RESTS || round->ends[lane] == job->segment->until;
}

/* Advances the times of the lanes whose steps were taken, and updates the statistics of the steps.
 * A particle's last step is cut short by the end of the run, so its length counts only if it is the
 * only step. */
LARMOR_KERNEL(count_steps,
              (struct pack * pack, const struct round *round, double last,
               struct findings *findings),
              (pack, round, last, findings))
{
    const double *before = pack->saved[pack->particles->layout.control + CONTROL_STEP_COUNT];
    double *time = pack->entries[RECORD_T];
    double taken[LARMOR_LANES] = {0};
    double most[LARMOR_LANES] = {0};
    double longest[LARMOR_LANES] = {0};
    double shortest[LARMOR_LANES]; /* negated, so that larmor_max serves */
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        shortest[lane] = -HUGE_VAL;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double t = time[i];
        const double end = round->ends[i];
        const double pace = round->taken[i] * pack->pace[i];
        const double length = ((end != last) | (before[i] == 0)) ? pace : 0;
        time[i] = round->taken[i] > 0 ? end : t;
        taken[i_lane] += round->taken[i];
        most[i_lane] = larmor_max(most[i_lane], round->taken[i] * (before[i] + 1));
        longest[i_lane] = larmor_max(longest[i_lane], length);
        shortest[i_lane] = larmor_max(shortest[i_lane], length > 0 ? -length : -HUGE_VAL);
    }
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        findings->accepted += (uint64_t)(int64_t)taken[lane];
    const uint64_t steps = (uint64_t)(int64_t)larmor_largest(most);
    findings->most_steps = steps > findings->most_steps ? steps : findings->most_steps;
    findings_add_step(findings, larmor_largest(longest));
    if (larmor_largest(longest) > 0)
        findings_add_step(findings, -larmor_largest(shortest));
}

static void judge_steps(const struct job *job, struct worker *worker, struct round *round)
{
    struct pack *pack = worker->pack;
    const size_t live = pack->live;
    /* A copy, since the search for an event overwrites the stepper's results. */
    uint64_t evaluations[LARMOR_BATCH];
    memcpy(evaluations, worker->stepper->results.evaluations, live * sizeof *evaluations);
    find_plain_steps(pack->batch.isa, job, worker, round);
    uint64_t total = 0;
    bool any_moved = false;
    for (size_t lane = 0; lane < live; lane++) {
        round->decisions[lane] = DECISION_MOVED;
        if (!(round->taken[lane] > 0) || events_possible(&worker->events, pack, lane))
            settle(job, worker, lane, round);
        total += round->decisions[lane] == DECISION_RESTS ? 0 : evaluations[lane];
        any_moved |= round->decisions[lane] == DECISION_MOVED;
    }
    for (size_t lane = live; lane < pack->batch.count; lane++)
        round->taken[lane] = 0;
    round->any_moved = any_moved;
    count_steps(pack->batch.isa, pack, round, job->segment->timeline->end, &worker->findings);
    (void)commit_steps(worker, pack, NULL, round->taken, total);
}

/* Lets the method's own rule override the next step of each lane that has moved. */
static void consult_method(const struct job *job, struct worker *worker,
                           const enum decision *decisions)
{
    const struct step_results *results = &worker->stepper->results;
    struct pack *pack = worker->pack;
    const size_t live = pack->live;
    double *step = control_slot(pack)[CONTROL_STEP];
    memcpy(pack->origin, pack->entries[RECORD_T], live * sizeof(double));
    memcpy(pack->pace, step, live * sizeof(double));
    stepper_propose(worker->stepper, pack, &job->driver->control.accuracy);
    uint64_t total = 0;
    for (size_t lane = 0; lane < live; lane++) {
        if (decisions[lane] != DECISION_MOVED)
            continue;
        total += results->evaluations[lane];
        if (!isnan(results->next[lane]))
            step[lane] = results->next[lane];
    }
    worker->findings.evaluations += total;
}

/* Cuts each step short at the time when the lane's next kick is due. */
static void cut_steps(struct pack *pack, struct round *round)
{
    for (size_t lane = 0; lane < pack->live; lane++) {
        const double due = kicks_due(pack, lane);
        round->cut[lane] = due < round->ends[lane];
        if (round->cut[lane]) {
            round->ends[lane] = due;
            pack->pace[lane] = due - pack->origin[lane];
        }
    }
}

/* A step that was cut short says nothing of how long the next may be, so the step control is first
 * put back as it was before that step. */
static void give_kicks(const struct job *job, struct worker *worker, const struct round *round)
{
    struct pack *pack = worker->pack;
    const size_t first = pack->particles->layout.control;
    for (size_t lane = 0; lane < pack->live; lane++)
        for (size_t k = CONTROL_STEP;
             round->cut[lane] && round->decisions[lane] == DECISION_MOVED && k <= CONTROL_MEMORY;
             k++)
            pack->entries[first + k][lane] = pack->saved[first + k][lane];
    if (pack->particles->layout.stretch)
        stretch_count_turns(pack, round->taken);
    (void)kicks_give(worker->kicks, pack, (struct moment){job->segment->timeline, (double)NAN, 0});
    for (size_t lane = 0; pack->particles->layout.stretch && lane < pack->live; lane++)
        if (round->cut[lane] && round->decisions[lane] == DECISION_MOVED)
            stretch_choose(pack, lane);
}

/* Tries one step in every lane, and frees the lanes that are through the segment. */
static void try_step(const struct job *job, struct worker *worker)
{
    const struct control *control = &job->driver->control;
    struct pack *pack = worker->pack;
    const size_t live = pack->live;
    struct round round;
    round.any_through = false;
    control_set_clocks(control, pack, job->segment->timeline->end, round.ends);
    if (worker->kicks)
        cut_steps(pack, &round);
    stepper_attempt(worker->stepper, pack);
    allowance_find(control, pack, &worker->stepper->results, round.allowed);
    control_go_on(control, pack, round.allowed);
    events_measure(&worker->events, pack);
    judge_steps(job, worker, &round);
    if (round.any_moved && worker->kicks)
        give_kicks(job, worker, &round);
    if (round.any_moved) {
        pack_pad(pack);
        monitor_watch(job->segment->monitor, &worker->findings, pack, (double)NAN);
    }
    if (round.any_moved && control->policy == POLICY_GUARD)
        consult_method(job, worker, round.decisions);
    for (size_t lane = 0; round.any_through && lane < live; lane++) {
        const double t = pack->entries[RECORD_T][lane];
        if (round.decisions[lane] == DECISION_RESTS ||
            (round.decisions[lane] == DECISION_MOVED && t == job->segment->until))
            pack_store(pack, lane, t, FATE_ACTIVE);
    }
    pack_compact(pack);
    if (pack->live < live)
        job->driver->arrived += live - pack->live;
}

/* The pack keeps its particles during a pause. */
static void run_worker(const void *data, struct worker *worker)
{
    const struct job *job = data;
    do {
        refill(job, worker->pack);
        if (!worker->pack->live)
            break;
        try_step(job, worker);
    } while (wall_seconds() < job->deadline);
    samples_flush(&worker->queue);
    dwell_flush(worker->dwell);
}

/* Particles of similar cost often have neighbouring ids. Loading them with a stride near the golden
 * section of their number gives each thread a mixture. The stride has no factor in common with that
 * number, so that each particle is loaded once. */
static uint64_t stride_of(const struct workers *workers)
{
    const uint64_t active = workers->particles->active_count;
    if (workers->count < 2 || active < 2 || active > MANY_BATCHES * LARMOR_BATCH * workers->count)
        return 1;
    for (uint64_t stride = (uint64_t)(0.618 * (double)active);; stride++) {
        uint64_t divisor = active;
        for (uint64_t rest = stride; rest;) {
            const uint64_t next = divisor % rest;
            divisor = rest;
            rest = next;
        }
        if (divisor == 1)
            return stride;
    }
}

bool adaptive_run(struct adaptive_driver *driver, const struct segment *segment,
                  const struct workers *workers)
{
    const struct job job = {driver, segment, workers_batch_size(workers), stride_of(workers),
                            wall_seconds() + PAUSE_SECONDS};
    workers_for_each(workers, run_worker, &job);
    return driver->arrived == workers->particles->active_count;
}
