/* Takes particles through a segment at a fixed step.
 *
 * Checking every step would cost a third of the time. So a batch takes several steps unchecked.
 * Only if something is then wrong, or a surface is near, does it go back and take them one by one.
 * Steps are deterministic, so a particle gets the same bits either way. */
#include "engine/fixed.h"

#include "engine/commit.h"

/* A kick that is due within this share of a step comes before the step, and a later one after
 * it. */
#define NEARER 0.499999

enum {
    CHEAP_WORK = 1 << 18, /* a run of fewer particle-steps is so quick that every step is checked */
    LONGEST_STRIDE = 17   /* a prime, so that the checks are not in phase with a gyration */
};

struct job {
    const struct segment *segment;
    const struct fixed_driver *driver;
};

/* A particle that starts later than the run. */
struct latecomer {
    size_t active_index;
    /* 2n for a start at step n, and 2n + 1 for one between steps n and n + 1. */
    uint64_t half_steps;
};

/* The particles of a batch that start within the segment, the latest first. */
struct waiting {
    struct latecomer latecomer[LARMOR_BATCH];
    size_t count;
};

struct outcome {
    bool healthy;
    bool near;            /* some particle may have met a surface, in the last step taken */
    uint64_t evaluations; /* summed over the particles */
};

struct fixed_driver fixed_make(uint64_t particles, uint64_t steps, bool watched)
{
    const double work = (double)particles * (double)steps / (double)CHEAP_WORK;
    return (struct fixed_driver){
        watched && work < (double)LONGEST_STRIDE ? (uint64_t)work | 1 : LONGEST_STRIDE, watched, 1};
}

/* The step at which sample `number` is taken, or within which it falls. */
static uint64_t step_of(const struct segment *segment, uint64_t number)
{
    const struct samples *samples = segment->samples;
    if (!samples->between)
        return number;
    if (number >= samples->times.steps)
        return segment->timeline->steps;
    const double t = timeline_time(&samples->times, number);
    const uint64_t n = timeline_count(segment->timeline, t);
    return n - (timeline_time(segment->timeline, n) == t);
}

/* The segments' lengths depend on wall time. So a segment ends only at a step where the energy is
 * checked anyway, and no result depends on where it ends. */
void fixed_plan(const struct fixed_driver *driver, struct segment *segment, uint64_t limit)
{
    const uint64_t full =
        step_of(segment, samples_limit(segment->samples, segment->monitor->remaining));
    segment->to = min_count(next_multiple(segment->from + driver->span - 1, driver->stride),
                            min_count(limit, full));
    segment->until = timeline_time(segment->timeline, segment->to);
}

void fixed_adapt(struct fixed_driver *driver, const struct segment *segment,
                 struct segment_cost cost)
{
    const uint64_t taken = segment->to - segment->from;
    cost.steps = (double)taken;
    const double growth = segment_growth(cost);
    if (growth > 1 ? taken >= driver->span : driver->span > 1)
        driver->span = (uint64_t)(growth * (double)driver->span);
}

/* Gives the kicks that are due up to a share of step n, and returns the time at which the next is
 * due. In effect, each kick comes at the nearer end of the step in which it is due. */
static inline double kick(const struct timeline *timeline, struct worker *worker, uint64_t n,
                          double share)
{
    if (!worker->kicks || !worker->pack->live)
        return HUGE_VAL;
    const double t = timeline_time(timeline, n);
    return kicks_give(worker->kicks, worker->pack,
                      (struct moment){timeline, t, t + share * timeline_step(timeline, n)});
}

/* Saves the pack, and takes the steps from `from` up to `to`, or fewer if a surface comes near. */
static struct outcome try_steps(const struct timeline *timeline, struct worker *worker,
                                uint64_t from, uint64_t to)
{
    struct pack *pack = worker->pack;
    const larmor_method *method = pack->method;
    const bool events = worker->events.has_surfaces || pack->field.sum->thin;
    struct outcome outcome = {false, false, 0};
    double due = kick(timeline, worker, from, NEARER);
    pack_save(pack);
    pack_continue_field(pack, to == from + 1);
    if (pack->field.shadowing && to > from + 1)
        pack->field.anchor = &worker->events.last_x;
    (void)batch_field_take_count(&pack->field);
    if (events)
        events_begin(&worker->events, pack);
    uint64_t n = from;
    for (; n + 1 < to && !events && !worker->kicks && !pack->field.sum->bounded; n++) {
        pack->field.step_start = timeline_time(timeline, n);
        pack->instance->step_unseen(method->self, &pack->batch, pack->field.step_start,
                                    timeline_step(timeline, n));
    }
    for (; n < to && !outcome.near; n++) {
        pack->field.step_start = timeline_time(timeline, n);
        if (worker->kicks && n > from && due <= pack->field.step_start + timeline->h / 2) {
            due = kick(timeline, worker, n, NEARER); /* restoring the pack undoes this too */
            events_note_kicks(&worker->events, pack);
        }
        method->step(method->self, &pack->batch, pack->field.step_start,
                     timeline_step(timeline, n));
        /* An orbit can leave a domain and come back, so the end of every step is marked. */
        if (pack->field.sum->bounded && n + 1 < to)
            batch_field_mark(&pack->batch, timeline_time(timeline, n + 1), pack->batch.x);
        outcome.near = events && events_near(&worker->events, pack, timeline_time(timeline, n),
                                             timeline_step(timeline, n));
    }
    outcome.evaluations = batch_field_take_count(&pack->field) * pack->live;
    const double reached = timeline_time(timeline, n);
    pack_measure_physical(pack, reached);
    pack_measure_modified(pack, reached);
    outcome.healthy = pack_is_healthy(pack);
    if (worker->events.screens)
        outcome.near |= events_screen(&worker->events, pack, timeline_time(timeline, from),
                                      timeline_step(timeline, from));
    return outcome;
}

/* A fixed step cannot be shortened, so a particle whose step has failed ends where the step
 * began. */
static void judge_lane(struct worker *worker, struct pack *pack, size_t lane,
                       const struct step *step, bool sampled)
{
    if (pack_step_is_whole(pack, lane)) {
        (void)commit_examine(worker, pack, lane, step, sampled);
        return;
    }
    commit_plan_end(worker, lane, step->t[0], pack_diagnose(pack, lane));
    pack_restore_lane(pack, lane);
}

static const double *whole_steps(const struct pack *pack, double *taken)
{
    for (size_t lane = 0; lane < pack->batch.count; lane++)
        taken[lane] = pack_step_is_whole(pack, lane);
    return taken;
}

/* Takes step n, and ends each particle that does not survive it. Returns whether the step was
 * quiet: no lane failed or came near an event. */
static bool careful_step(const struct timeline *timeline, struct worker *worker, uint64_t n,
                         bool sampled)
{
    struct pack *pack = worker->pack;
    const struct outcome outcome = try_steps(timeline, worker, n, n + 1);
    const bool quiet = outcome.healthy && !outcome.near;
    if (quiet && !sampled && !commit_is_stepwise(worker)) {
        (void)commit_steps(worker, pack, NULL, NULL, outcome.evaluations);
        (void)kick(timeline, worker, n + 1, 0);
        return true;
    }
    larmor_scalars taken;
    const double t[] = {timeline_time(timeline, n), timeline_time(timeline, n + 1)};
    const struct step step = {{t[0], t[1]}, timeline_step(timeline, n), n, t[0], t[1]};
    for (size_t lane = 0; (sampled || !quiet) && lane < pack->live; lane++)
        if (sampled || !outcome.healthy || events_possible(&worker->events, pack, lane))
            judge_lane(worker, pack, lane, &step, sampled);
    if (commit_steps(worker, pack, &step, outcome.healthy ? NULL : whole_steps(pack, taken),
                     outcome.evaluations) ||
        !outcome.healthy) {
        pack_compact(pack);
        pack_pad(pack);
    }
    (void)kick(timeline, worker, n + 1, 0);
    return quiet;
}

/* Takes the steps from `from` up to `to`, and returns whether they were quiet. If the previous ones
 * were not `quiet`, these probably are not either, so they are taken singly from the outset. */
static bool take_steps(const struct timeline *timeline, struct worker *worker, uint64_t from,
                       uint64_t to, bool quiet)
{
    struct pack *pack = worker->pack;
    if (quiet && to > from + 1 && !commit_is_stepwise(worker)) {
        const struct outcome outcome = try_steps(timeline, worker, from, to);
        if (outcome.healthy && !outcome.near) {
            (void)commit_steps(worker, pack, NULL, NULL, outcome.evaluations);
            (void)kick(timeline, worker, to, 0);
            return true;
        }
        pack_restore(pack);
    }
    quiet = true;
    for (uint64_t n = from; n < to && pack->live; n++)
        quiet &= careful_step(timeline, worker, n, false);
    return quiet;
}

static void set_aside(const struct segment *segment, struct pack *pack, struct waiting *waiting)
{
    const struct timeline *timeline = segment->timeline;
    for (size_t lane = 0; lane < pack->live; lane++) {
        const double t = pack->start_time[lane];
        const uint64_t before = timeline_count(timeline, t);
        const bool on_step = timeline_time(timeline, before) == t;
        const struct latecomer latecomer = {pack->active_index[lane], 2 * before + !on_step};
        pack->stored[lane] = timeline_before(timeline, segment->after, t);
        if (!pack->stored[lane] || before >= segment->to)
            continue;
        size_t i = waiting->count++;
        for (; i && waiting->latecomer[i - 1].half_steps < latecomer.half_steps; i--)
            waiting->latecomer[i] = waiting->latecomer[i - 1];
        waiting->latecomer[i] = latecomer;
    }
    pack_compact(pack);
    pack_pad(pack);
}

/* Appends to a pack the particles that start at `half_steps`. Returns whether there were any. */
static bool admit(struct waiting *waiting, uint64_t half_steps, struct pack *pack)
{
    const size_t before = waiting->count;
    while (waiting->count && waiting->latecomer[waiting->count - 1].half_steps == half_steps)
        pack_append(pack, waiting->latecomer[--waiting->count].active_index, 1);
    return waiting->count < before;
}

/* Takes the particles that start within step n through the rest of that step, and adds them to the
 * worker's pack. */
static void catch_up(const struct segment *segment, struct worker *worker, struct waiting *waiting,
                     uint64_t n)
{
    struct pack *newborn = worker->newborn;
    if (!admit(waiting, 2 * n + 1, newborn))
        return;
    const double end = timeline_time(segment->timeline, n + 1);
    for (size_t lane = 0; lane < newborn->live; lane++) {
        newborn->origin[lane] = newborn->start_time[lane];
        newborn->pace[lane] = fabs(end - newborn->origin[lane]);
    }
    stepper_advance(worker->stepper, newborn);
    uint64_t evaluations = 0;
    for (size_t lane = 0; lane < newborn->live; lane++)
        evaluations += worker->stepper->results.evaluations[lane];
    events_measure(&worker->events, newborn);
    for (size_t lane = 0; lane < newborn->live; lane++) {
        const double t = newborn->start_time[lane];
        judge_lane(worker, newborn, lane, &(struct step){{t, end}, end - t, n, t, end},
                   segment->samples->between);
    }
    larmor_scalars taken;
    (void)commit_steps(worker, newborn, NULL, whole_steps(newborn, taken), evaluations);
    for (size_t lane = 0; lane < newborn->live; lane++)
        if (!newborn->stored[lane])
            pack_borrow(worker->pack, newborn, newborn->entries, lane);
    newborn->live = 0;
    pack_pad(worker->pack);
    (void)kick(segment->timeline, worker, n + 1, 0);
}

/* As take_steps, or as careful_step if `sampled`, but admits the particles that start on the
 * way. */
static bool go_through(const struct segment *segment, struct worker *worker,
                       struct waiting *waiting, uint64_t from, uint64_t to, bool sampled,
                       bool quiet)
{
    for (uint64_t next = from; from < to; from = next) {
        if (admit(waiting, 2 * from, worker->pack))
            pack_pad(worker->pack);
        next = waiting->count
                   ? min_count(to, (waiting->latecomer[waiting->count - 1].half_steps + 1) / 2)
                   : to;
        if (worker->pack->live)
            quiet = sampled ? careful_step(segment->timeline, worker, from, true)
                            : take_steps(segment->timeline, worker, from, next, quiet);
        if (waiting->count)
            catch_up(segment, worker, waiting, next - 1);
    }
    return quiet;
}

static void run_batch(const void *data, struct worker *worker)
{
    const struct job *job = data;
    const struct segment *segment = job->segment;
    const struct samples *samples = segment->samples;
    struct pack *pack = worker->pack;
    const uint64_t stride = job->driver->stride;
    /* The energy is also checked after the first step, since every later check might find a
     * periodic orbit at a turning point. */
    uint64_t look = segment->from ? next_multiple(segment->from, stride) : 1;
    uint64_t number = samples->first;
    uint64_t due = samples->every ? step_of(segment, number) : UINT64_MAX;
    bool quiet = true;
    struct waiting waiting;
    waiting.count = 0;
    if (worker->newborn)
        set_aside(segment, pack, &waiting);
    for (uint64_t n = segment->from; n < segment->to && (pack->live || waiting.count);) {
        const bool sampled = n == due;
        const uint64_t next = sampled ? n + 1 : min_count(min_count(look, due), segment->to);
        quiet = go_through(segment, worker, &waiting, n, next, sampled, quiet);
        n = next;
        if (job->driver->watched && pack->live)
            monitor_watch(segment->monitor, &worker->findings, pack,
                          timeline_time(segment->timeline, n));
        if (n == look)
            look = look < stride ? stride : look + stride;
        if (n == due && n < segment->to && !samples->between)
            samples_keep(samples, pack, n);
        while (due < n + !samples->between)
            due = step_of(segment, number += samples->every);
    }
    samples_flush(&worker->queue);
    dwell_flush(worker->dwell);
    for (size_t lane = 0; lane < pack->live; lane++)
        pack_store(pack, lane, segment->until, FATE_ACTIVE);
}

void fixed_run(const struct fixed_driver *driver, const struct segment *segment,
               const struct workers *workers)
{
    workers_for_each_batch(workers, run_batch, &(struct job){segment, driver});
}
