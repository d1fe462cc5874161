/* Traces particles at two settings, and measures how far apart they get. */
#include "estimate/pair.h"

#include "base/wall_time.h"
#include "estimate/potential_jumps.h"
#include "estimate/subset.h"

#include <float.h>

/* The fine step over the run's. It is not quite a half: a step of four periods of a wave or a
 * gyration would sample the same phase as its half does. */
#define STEP_RATIO 0.4853
/* The ratio for a field with hard edges. The error at an edge depends on where in a step the edge
 * falls, so two similar steps may have the same error by chance. A large run keeps STEP_RATIO,
 * since some of its particles will show the error anyway. */
#define EDGE_RATIO 0.1187
#define TOLERANCE_RATIO (1 / 32.0)
#define SKIMMING 1e-9 /* a flight shorter than this share of a step is round-off */
#define EVEN_LOOKS 30
/* Added for each lane, for grad B and the equations of a guiding centre. */
#define CALL_WORK 16
#define CENTER_WORK 4
#define FORCE_WORK 8 /* a factor for forces, which are evaluated several times in each step */
#define GOLDEN 0.6180339887498949

static const struct engine *coarse_of(const struct pair *pair)
{
    return &pair->trace[COARSE].engine;
}

static double step_ratio(const struct engine_plan *plan)
{
    return model_has_edges(plan->model) && !plan_is_adaptive(plan) &&
                   plan->scenario->particles.particles < LARGE_RUN
               ? EDGE_RATIO
               : STEP_RATIO;
}

static struct time_span finer(const struct engine_plan *plan)
{
    struct time_span time = plan->time;
    const double span = span_length(&time);
    /* A step that would be lost in the round-off of the time stays as it is. */
    const double ratio =
        time.step + time.max_step > 128 * DBL_EPSILON * fmax(fabs(time.start), fabs(time.end))
            ? step_ratio(plan)
            : 1;
    time.step = ratio * fmin(time.step, span);
    time.max_step *= ratio;
    time.tolerance *= TOLERANCE_RATIO;
    return time;
}

/* The looks come at uneven times, so as not to be in phase with any period. They are dense at
 * first, for the sake of particles that end soon. */
static void plan_looks(struct pair *pair)
{
    const struct time_span *time = &coarse_of(pair)->plan.time;
    const double span = span_length(time);
    double elapsed =
        fmin(time->step > 0 ? GOLDEN * time->step : 0.01 * time->max_step, span / EVEN_LOOKS);
    while (pair->looks < MOST_LOOKS - 1 && elapsed < span) {
        pair->look[pair->looks++] = time->start + copysign(elapsed, time->end - time->start);
        elapsed += fmin(elapsed, span / EVEN_LOOKS) * (0.5 + fmod(GOLDEN * (double)pair->looks, 1));
    }
    pair->look[pair->looks++] = time->end;
}

static bool make_room(struct pair *pair, struct error *error)
{
    struct arena *arena = &pair->arena;
    const struct engine *coarse = coarse_of(pair);
    for (int k = COARSE; k <= FINE; k++)
        pair->trace[k].seen =
            arena_array(arena, pair->looks * pair->count, sizeof(struct row), error);
    pair->start = arena_array(arena, pair->count, sizeof *pair->start, error);
    pair->gaps = arena_array(arena, pair->count, sizeof *pair->gaps, error);
    pair->evaluation = evaluation_new(&coarse->catalog, coarse->plan.model, arena, error);
    return pair->trace[COARSE].seen && pair->trace[FINE].seen && pair->start && pair->gaps &&
           pair->evaluation;
}

/* The fine trace has an error too, so the gap between the traces understates the first one's error.
 * `gain` corrects that by Richardson's rule. */
bool pair_create(struct pair *pair, struct engine_plan plan, const struct engine_plan *reference,
                 struct error *error)
{
    *pair =
        (struct pair){.scenario = *plan.scenario, .count = plan.count, .target = plan.time.start};
    pair->is_referred = reference;
    pair->gain = reference ? 1 : 1 / (1 - pow(step_ratio(&plan), plan.method->method.order));
    pair->scenario.output = (struct outputs){0};
    pair->scenario.parts &= ~(unsigned)SCENARIO_OUTPUT;
    pair->scenario.estimated.computed = true;
    plan.scenario = &pair->scenario;
    plan.notifier = NULL;
    plan.cluster = NULL;
    plan.interrupted = NULL;
    plan.sampled = false;
    plan.threads = 1;
    if (!engine_create(&pair->trace[COARSE].engine, &plan, error))
        return false;
    plan.time = reference ? reference->time : finer(&plan);
    plan.method = reference ? reference->method : plan.method;
    plan.model = reference ? reference->model : plan.model;
    plan.unwatched = true;
    plan_looks(pair);
    if (!make_room(pair, error))
        return false;
    for (size_t i = 0; i < pair->count; i++) {
        const struct row row = engine_row(coarse_of(pair), i);
        observation_take(pair->evaluation, &row, 1, &pair->start[i]);
        gaps_begin(&pair->gaps[i], &pair->start[i]);
        /* A flight's gyrophase matters no more than that of its whole orbit. */
        pair->gaps[i].turned = fmax(0, plan.lifetime * pair->start[i].frequency);
    }
    return engine_create(&pair->trace[FINE].engine, &plan, error);
}

void pair_free(struct pair *pair)
{
    for (int k = COARSE; k <= FINE; k++)
        engine_free(&pair->trace[k].engine);
    arena_free(&pair->arena);
}

bool pair_work(struct pair *pair, int which, double target, double deadline, struct error *error)
{
    struct trace *trace = &pair->trace[which];
    struct engine *engine = &trace->engine;
    for (;;) {
        const bool looks =
            trace->looks_taken < pair->looks &&
            !timeline_before(&engine->timeline, target, pair->look[trace->looks_taken]);
        const double t = looks ? pair->look[trace->looks_taken] : target;
        if (!engine_has_reached(engine, t)) {
            if (!engine_advance(engine, t, error))
                return false;
            if (wall_seconds() > deadline)
                return true;
        } else if (looks) {
            trace->evaluations[trace->looks_taken] = engine_evaluations(engine);
            engine_look(engine, t, trace->seen + trace->looks_taken++ * pair->count);
        } else {
            return true;
        }
    }
}

/* The time beyond which the fine trace is not followed. A run may have a very late end because its
 * particles are meant to stop. Once all have stopped in the first trace, one that lasts ten times
 * as long in the fine trace has changed its fate. */
static double last_time(const struct pair *pair)
{
    const struct engine *coarse = coarse_of(pair);
    const struct timeline *timeline = &coarse->timeline;
    if (coarse->monitor.remaining)
        return timeline->end;
    double elapsed = 0;
    for (size_t i = 0; i < pair->count; i++)
        elapsed = fmax(elapsed, fabs(engine_row(coarse, i).t - timeline->start));
    elapsed = 10 * elapsed + 1000 * fabs(timeline->h);
    return elapsed < span_length(&coarse->plan.time)
               ? timeline->start + copysign(elapsed, timeline->h)
               : timeline->end;
}

double pair_target_of(const struct pair *pair, int which)
{
    const double last = which == FINE ? last_time(pair) : pair->target;
    return timeline_before(&coarse_of(pair)->timeline, last, pair->target) ? last : pair->target;
}

/* Jumps of the potentials are sought only where the energy would not reveal them, as it does in a
 * conservative run. Maps are left out, since the edge of a map is not physical. */
static void add_look(const struct pair *pair, size_t index, const struct observation *seen,
                     bool final, struct gaps *gaps)
{
    const struct engine_plan *plan = &coarse_of(pair)->plan;
    struct field_sum *sum = pair->evaluation->sum;
    if (sum->pieced && !plan_is_conservative(plan) && !model_is_interpolated(plan->model) &&
        pair->scenario.traced->has_particle) {
        const struct species species = groups_species(&pair->scenario.particles, plan->ids[index]);
        potential_jumps_find(sum, gaps, &seen[FINE], species.charge / species.mass);
    }
    gaps_add(gaps, pair->evaluation->catalog, &pair->start[index], seen, final);
}

/* `rows` holds each particle's coarse row and then its fine row. */
static void compare_rows(struct pair *pair, const struct row *rows, const size_t *index,
                         size_t count)
{
    struct observation seen[2 * LARMOR_LANES];
    observation_take(pair->evaluation, rows, 2 * count, seen);
    for (size_t i = 0; i < count; i++)
        add_look(pair, index[i], &seen[2 * i], pair->compared + 1 == pair->looks,
                 &pair->gaps[index[i]]);
}

bool pair_compare_next(struct pair *pair)
{
    const struct trace *trace = pair->trace;
    if (pair->compared == min_count(trace[COARSE].looks_taken, trace[FINE].looks_taken))
        return false;
    struct row rows[2 * LARMOR_LANES];
    size_t index[LARMOR_LANES];
    size_t count = 0;
    for (size_t i = 0, n = pair->compared * pair->count; i < pair->count; i++, n++) {
        if (trace[COARSE].seen[n].status == LARMOR_STATUS_RUNNING &&
            trace[FINE].seen[n].status == LARMOR_STATUS_RUNNING) {
            rows[2 * count + COARSE] = trace[COARSE].seen[n];
            rows[2 * count + FINE] = trace[FINE].seen[n];
            index[count++] = i;
        }
        if (count == LARMOR_LANES || (count && i + 1 == pair->count)) {
            compare_rows(pair, rows, index, count);
            count = 0;
        }
    }
    pair->compared++;
    return true;
}

bool pair_has_reached(const struct pair *pair)
{
    bool reached = true;
    for (int k = COARSE; k <= FINE; k++) {
        const struct trace *trace = &pair->trace[k];
        const double target = pair_target_of(pair, k);
        reached &=
            engine_has_reached(&trace->engine, target) &&
            (trace->looks_taken == pair->looks ||
             timeline_before(&trace->engine.timeline, target, pair->look[trace->looks_taken]));
    }
    return reached;
}

double pair_work_of(const struct pair *pair, uint64_t evaluations)
{
    const struct model *model = coarse_of(pair)->plan.model;
    const double lane = fields_cost(model->fields, model->field_count).work +
                        (pair->scenario.traced->has_gyration ? CENTER_WORK : 0);
    return (model->has_forces ? FORCE_WORK : 1) * (double)evaluations / (double)pair->count *
           (CALL_WORK + lane * (double)padded_count(pair->count));
}

double pair_spent(const struct pair *pair)
{
    return pair_work_of(pair, engine_evaluations(coarse_of(pair)) +
                                  engine_evaluations(&pair->trace[FINE].engine));
}

static bool end_alike(const struct stops *stops, const struct row *end)
{
    return end[COARSE].status == end[FINE].status &&
           (end->status != LARMOR_STATUS_STOPPED ||
            stops->stop[end[COARSE].stop].name == stops->stop[end[FINE].stop].name);
}

void pair_conclude(const struct pair *pair, size_t index, struct paired *paired)
{
    const struct engine *coarse = coarse_of(pair);
    const struct row end[] = {engine_row(coarse, index),
                              engine_row(&pair->trace[FINE].engine, index)};
    const struct observation *start = &pair->start[index];
    const double nan = (double)NAN;
    *paired = (struct paired){&coarse->plan,
                              &coarse->catalog,
                              pair->gaps[index],
                              *end,
                              start,
                              larmor_norm(start->x),
                              pair->gain,
                              pair->is_referred,
                              !end_alike(&pair->scenario.stops, end) ||
                                  timeline_before(&coarse->timeline, last_time(pair), end[FINE].t),
                              nan,
                              {nan, nan, nan},
                              {nan, nan},
                              pair->trace[FINE].engine.plan.model != coarse->plan.model};
    if (paired->changed_fate ||
        (end->status != LARMOR_STATUS_STOPPED && end->status != LARMOR_STATUS_OUTSIDE))
        return;
    struct observation seen[2];
    struct gaps *gaps = &paired->gaps;
    observation_take(pair->evaluation, end, 2, seen);
    add_look(pair, index, seen, true, gaps);
    gaps_arrive(gaps, pair->evaluation->catalog, seen);
    paired->late = fabs(end[COARSE].t - end[FINE].t);
    paired->astray = larmor_subtract(seen[COARSE].x, seen[FINE].x);
    for (int k = COARSE; k <= FINE; k++)
        paired->kinetic[k] = seen[k].kinetic;
    /* A particle that ends at the right position but the wrong time is off by the distance that it
     * covers in the difference. Up to one circumference of that is an error of gyrophase. */
    const double way = fmin(larmor_norm(seen[FINE].v) * paired->late, gaps->size);
    gaps->apart = fmax(gaps->apart, way);
    gaps->apart_unturned = fmax(gaps->apart_unturned, way - fmax(0, 2 * M_PI * seen[FINE].radius));
    /* A particle that skims a surface from its start ends at a position set by round-off, so its
     * orbit's size gets a lower limit. */
    if (gaps->size < 1e-5 * paired->remoteness)
        gaps->size = 1e-4 * paired->remoteness;
    if (fabs(end[FINE].t - start->t) < SKIMMING * fabs(coarse->timeline.h))
        gaps->size =
            fmax(gaps->size, 1e3 * SKIMMING * larmor_norm(start->v) * fabs(coarse->timeline.h));
}
