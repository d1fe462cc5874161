/* Places and launches the particles. */
#include "engine/starts.h"

#include "engine/refusals.h"
#include "events/hits.h"
#include "quantity/pitfalls.h"
#include "source/centers.h"
#include "source/emission.h"
#include "source/likely_mistakes.h"
#include "source/misplaced_meshes.h"

/* What one thread finds. */
struct start_report {
    struct refused first;     /* the refused particle with the lowest id */
    double highest_frequency; /* of gyration */
    struct start_mistakes mistakes;
    bool asked_for_step;
};

struct job {
    const struct engine_plan *plan;
    struct start_report *reports; /* one for each worker */
};

static bool is_interrupted(const struct job *job)
{
    return job->plan->interrupted && *job->plan->interrupted;
}

static void refuse(const struct job *job, struct worker *worker, size_t lane, enum refusal refusal)
{
    struct start_report *report = &job->reports[worker->number];
    const struct pack *pack = worker->pack;
    if (report->first.refusal && report->first.row.id <= pack_id(pack, lane))
        return;
    report->first.refusal = refusal;
    report->first.row = rows_of_lane(pack, lane, pack->start_time[lane]);
}

/* Moves a start that is outside the domain by no more than round-off to just inside. Its motion
 * then decides whether it stays. */
static void enter_domain(struct pack *pack, double t)
{
    struct field_sum *sum = pack->field.sum;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH] = {0};
    field_sum_evaluate(sum, PART_DOMAIN,
                       &(struct field_query){pack->batch.count, t, pack->batch.x, outside, NULL},
                       NULL, NULL);
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        if (!outside[lane])
            continue;
        const larmor_vec3 x = larmor_get(pack->batch.x, lane);
        _Alignas(larmor_scalars) larmor_marks marks[LARMOR_LANES] = {0};
        larmor_vectors corners;
        for (size_t k = 0; k < LARMOR_LANES; k++)
            larmor_set(
                &corners, k,
                larmor_add_scaled(x, grain_at(x) + 1e-100,
                                  larmor_vec(k & 1 ? -1 : 1, k & 2 ? -1 : 1, k & 4 ? -1 : 1)));
        field_sum_evaluate(sum, PART_DOMAIN,
                           &(struct field_query){LARMOR_LANES, t, &corners, marks, NULL}, NULL,
                           NULL);
        for (size_t k = LARMOR_LANES; k-- > 0;)
            if (!marks[k])
                larmor_set(pack->batch.x, lane, larmor_get(&corners, k));
    }
}

static struct draw draw_of(const struct pack *pack, size_t lane, struct particle_source *room)
{
    const struct group *group = pack_group(pack, lane);
    const uint64_t id = pack_id(pack, lane);
    return (struct draw){pack->scenario, group, id, group_source(group, id, room)};
}

/* Draws the positions. A failing search for a position takes long, so a thread begins no more
 * searches after a refusal or an interruption. */
static void place_particles(const struct job *job, struct worker *worker, double t)
{
    struct pack *pack = worker->pack;
    struct start_report *report = &job->reports[worker->number];
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        struct particle_source room;
        const struct draw draw = draw_of(pack, lane, &room);
        const larmor_vec3 x =
            lane >= pack->live ? larmor_get(pack->batch.x, 0)
            : particle_source_scalar(draw.source) && (report->first.refusal || is_interrupted(job))
                ? larmor_vec(0, 0, 0)
                : draw_position(&draw, pack->field.sum, &report->first.seen);
        larmor_set(pack->batch.x, lane, x);
        if (isnan(x.x))
            refuse(job, worker, lane,
                   particle_source_scalar(draw.source) ? REFUSAL_PLACE : REFUSAL_DIRECTION);
    }
    if (pack->field.sum->bounded)
        enter_domain(pack, t);
}

/* Draws the velocities. `B` gets the field at the starts, without q/m. */
static void launch_particles(const struct job *job, struct worker *worker, double t,
                             larmor_vectors *B)
{
    struct pack *pack = worker->pack;
    field_sum_evaluate(
        pack->field.sum, PART_MAGNETIC,
        &(struct field_query){pack->batch.count, t, pack->batch.x, pack->marks, NULL}, NULL, B);
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        struct particle_source room;
        const struct draw draw = draw_of(pack, lane, &room);
        const larmor_vec3 local = larmor_get(B, lane);
        const bool absent = local.x == 0 && local.y == 0 && local.z == 0;
        /* Without a usable B the particle is refused or ends, but its row should be finite. */
        const bool usable = !absent && isfinite(local.x + local.y + local.z);
        struct reading at = {larmor_get(pack->batch.x, lane),
                             .B = usable ? local : larmor_vec(0, 0, 1)};
        at.U = draw_goes_by_energy(&draw) ? field_sum_at(pack->field.sum, at.x, t).U : 0;
        const larmor_vec3 u = draw_goes_by_energy(&draw) && pack->marks[lane]
                                  ? larmor_vec(0, 0, 0)
                                  : draw_velocity(&draw, &at);
        larmor_set(pack->batch.v, lane, u);
        const enum refusal refusal = refusal_find(&draw, t, u, absent && !pack->marks[lane]);
        if (refusal)
            refuse(job, worker, lane, refusal);
    }
}

/* Replaces place_particles and launch_particles, for a plan that starts from given rows. */
static void take_rows(const struct engine_plan *plan, struct pack *pack, double t,
                      larmor_vectors *B)
{
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        const struct row *row = plan->starts;
        while (row->id != pack_id(pack, lane))
            row++;
        const larmor_vec3 x = larmor_vec_of(row->x);
        larmor_set(B, lane, field_sum_at(pack->field.sum, x, t).B);
        larmor_set(pack->batch.x, lane, x);
        larmor_set(pack->batch.v, lane,
                   pack->traced->has_gyration
                       ? centers_direction(x, larmor_get(B, lane), row->along, row->across, 0)
                       : larmor_scale(row->gamma, larmor_vec_of(row->v)));
    }
}

/* Replaces each guiding centre by a particle that gyrates round it. */
static void go_round_centers(struct pack *pack, double t, larmor_vectors *B)
{
    const larmor_batch *batch = &pack->batch;
    for (size_t lane = 0; lane < batch->count; lane++) {
        const struct start_state particle = centers_find_particle(
            pack->field.sum,
            (struct start_state){larmor_get(batch->x, lane), larmor_get(batch->v, lane)}, t,
            batch->charge_to_mass[lane], batch->inverse_c2);
        larmor_set(batch->x, lane, particle.x);
        larmor_set(batch->v, lane, particle.u);
    }
    field_sum_evaluate(pack->field.sum, PART_MAGNETIC,
                       &(struct field_query){batch->count, t, batch->x, pack->marks, NULL}, NULL,
                       B);
}

static void split_momenta(struct pack *pack, const larmor_vectors *B)
{
    const larmor_batch *batch = &pack->batch;
    for (size_t lane = 0; lane < batch->count; lane++) {
        const larmor_vec3 u = larmor_get(batch->v, lane);
        const larmor_vec3 local = larmor_get(B, lane);
        const larmor_vec3 b =
            larmor_norm(local) > 0
                ? larmor_scale(copysign(1 / larmor_norm(local), batch->charge_to_mass[lane]), local)
                : larmor_vec(0, 0, 1);
        batch->state[LARMOR_CENTER_ALONG][lane] = larmor_dot(u, b);
        batch->state[LARMOR_CENTER_ACROSS][lane] = larmor_norm(larmor_cross(u, b));
    }
}

static void leave_parts(const struct job *job, struct worker *worker, double t)
{
    struct pack *pack = worker->pack;
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        struct emission start = {larmor_get(pack->batch.x, lane), larmor_get(pack->batch.v, lane),
                                 pack->field.charge_to_mass[lane], t, false};
        emission_start(pack->scenario, pack->field.sum, &start);
        larmor_set(pack->batch.x, lane, start.x);
        struct start_mistakes tie = {0};
        if (start.tied && lane < pack->live) {
            tie.of[MISTAKE_SIDE] = (struct doubtful_starts){1, pack_id(pack, lane), .gamma = 1};
            mistakes_merge(&job->reports[worker->number].mistakes, &tie);
        }
    }
}

/* Gives the lanes their x and v. If those are of guiding centres, and the method can start from
 * centres directly, returns the extension through which it does; else NULL. */
static const larmor_adoption *give_birth(const struct job *job, struct worker *worker, double t,
                                         larmor_vectors *B)
{
    struct pack *pack = worker->pack;
    const struct engine_plan *plan = job->plan;
    const larmor_adoption *adoption =
        larmor_extension_find(pack->method->extensions, LARMOR_ADOPTION);
    const bool of_centers =
        plan->starts ? pack->traced->has_gyration : pack_group(pack, 0)->at_center;
    const bool as_such =
        of_centers && pack->traced->has_gyration && adoption && adoption->start_centers;
    if (plan->starts) {
        take_rows(plan, pack, t, B);
    } else {
        place_particles(job, worker, t);
        launch_particles(job, worker, t, B);
    }
    if (pack->field.shadowing)
        leave_parts(job, worker, t);
    if (of_centers && !as_such)
        go_round_centers(pack, t, B);
    for (size_t lane = 0; plan->nudges && lane < pack->batch.count; lane++) {
        larmor_vectors *nudged = pack->traced->has_particle ? pack->batch.v : pack->batch.x;
        larmor_set(nudged, lane,
                   larmor_add(larmor_get(nudged, lane),
                              plan->nudges[pack_index(pack, lane < pack->live ? lane : 0)]));
    }
    if (as_such)
        split_momenta(pack, B);
    return as_such ? adoption : NULL;
}

/* `level` is the first stop on a quantity that the lane is beyond, or NO_STOP. */
static enum fate first_fate(struct pack *pack, size_t lane, larmor_vec3 force, size_t level)
{
    const enum fate fate = pack_diagnose(pack, lane);
    const struct stops *stops = &pack->scenario->stops;
    const size_t stop =
        stops->count
            ? (size_t)min_count(hits_stop_at(stops, larmor_get(pack->batch.x, lane)), level)
            : NO_STOP;
    if (stop != NO_STOP) {
        pack_set_stop(pack, lane, stop);
        return FATE_STOPPED;
    }
    return fate == FATE_OUTSIDE ||
                   isfinite(pack->entries[RECORD_ENERGY][lane] + force.x + force.y + force.z)
               ? fate
               : FATE_NOT_FINITE;
}

static void begin_together(const struct job *job, struct worker *worker, double t)
{
    struct start_report *report = &job->reports[worker->number];
    struct pack *pack = worker->pack;
    const larmor_batch *batch = &pack->batch;
    larmor_vectors E = {0};
    larmor_vectors B = {0};
    const larmor_adoption *of_centers = give_birth(job, worker, t, &B);
    larmor_scalars gamma = {0};
    if (pack->traced->has_particle)
        batch->electric(batch, t, batch->x, pack->U, &E);
    pack_measure_physical(pack, t);
    for (size_t lane = 0; lane < pack->live; lane++) {
        const struct start start = {pack_id(pack, lane),
                                    larmor_get(batch->x, lane),
                                    larmor_get(batch->v, lane),
                                    larmor_get(&B, lane),
                                    pack->U[lane],
                                    t};
        mistakes_examine(pack->scenario, pack->field.sum, &start, &report->mistakes);
        gamma[lane] = larmor_gamma(start.u, pack->batch.inverse_c2);
    }
    if (of_centers)
        of_centers->start_centers(of_centers->self, batch, t);
    else if (pack->method->start)
        pack->method->start(pack->method->self, batch, t);
    report->asked_for_step |= pack->asked_for_step;
    if (!pack->traced->is_particle)
        pack_measure_physical(pack, t);
    pack_measure_modified(pack, t);
    (void)pack_is_healthy(pack);
    if (worker->kicks)
        kicks_begin(pack, t);
    size_t levels[LARMOR_BATCH];
    if (worker->events.watch)
        levels_begin(worker->events.watch, pack, t, levels);

    for (size_t lane = 0; lane < pack->live; lane++) {
        pack->entries[RECORD_H0][lane] = pack->entries[RECORD_ENERGY][lane];
        pack->entries[RECORD_LARGEST][lane] = pack->kinetic[lane] + fabs(pack->U[lane]);
        pack->entries[pack->particles->layout.trough][lane] = pack->kinetic[lane];
        pack->entries[pack->particles->layout.peak][lane] = pack->kinetic[lane];
        const double ratio = pack->field.charge_to_mass[lane];
        const larmor_vec3 turning =
            ratio == 0 ? larmor_vec(0, 0, 0) : larmor_scale(ratio, larmor_get(&B, lane));
        const enum fate fate = first_fate(pack, lane, larmor_add(larmor_get(&E, lane), turning),
                                          worker->events.watch ? levels[lane] : NO_STOP);
        /* A guiding centre or a field line that fails at its start diverges, as it would later. A
         * particle that the method refuses is bad input. */
        if (fate == FATE_FAULT && pack->traced->is_particle)
            refuse(job, worker, lane, REFUSAL_METHOD);
        if (fate == FATE_ACTIVE)
            report->highest_frequency =
                fmax(report->highest_frequency, larmor_norm(turning) / gamma[lane]);
        worker->any_ended |= fate != FATE_ACTIVE;
        pack_store(pack, lane, t, fate);
    }
    pack->live = 0;
}

/* Starts together each run of adjacent lanes that have the same start time, and that are all given
 * as guiding centres or all as particles. */
static void begin_batch(const void *data, struct worker *worker)
{
    struct pack *pack = worker->pack;
    const size_t first_active = pack->active_index[0];
    const size_t count = pack->live;
    larmor_scalars times;
    bool centers[LARMOR_BATCH];
    memcpy(times, pack->start_time, sizeof times);
    for (size_t lane = 0; lane < count; lane++)
        centers[lane] = pack->scenario->particles.count > 1 && pack_group(pack, lane)->at_center;
    for (size_t first = 0, end = 1; first < count && !is_interrupted(data); first = end++) {
        while (end < count && times[end] == times[first] && centers[end] == centers[first])
            end++;
        if (end - first < count)
            pack_load(pack, first_active + first, end - first);
        begin_together(data, worker, times[first]);
    }
}

static void merge_report(void *whole, const void *other)
{
    struct start_report *sum = whole;
    const struct start_report *part = other;
    const double highest = fmax(sum->highest_frequency, part->highest_frequency);
    const bool asked = sum->asked_for_step || part->asked_for_step;
    if (part->first.refusal && (!sum->first.refusal || part->first.row.id < sum->first.row.id))
        *sum = *part;
    else
        mistakes_merge(&sum->mistakes, &part->mistakes);
    sum->highest_frequency = highest;
    sum->asked_for_step = asked;
}

static bool begin_all(const struct engine_plan *plan, const struct workers *workers, double step,
                      struct start_report *report, struct error *error)
{
    struct arena arena = {0};
    const struct job job = {plan, arena_array(&arena, workers->count, sizeof *job.reports, error)};
    const bool ready = cluster_agree(plan->cluster, job.reports, error);
    *report = (struct start_report){.first.refusal = REFUSAL_NONE};
    workers->particles->step = plan_is_adaptive(plan) ? 0 : span_direction(&plan->time) * step;
    if (ready)
        workers_for_each_batch(workers, begin_batch, &job);
    for (size_t w = 0; job.reports && w < workers->count; w++)
        merge_report(report, &job.reports[w]);
    arena_free(&arena);
    if (!ready ||
        !cluster_agree(plan->cluster, error_unless_interrupted(plan->interrupted, error), error))
        return false;
    cluster_merge(plan->cluster, report, sizeof *report, merge_report);
    return !report->first.refusal || refusal_explain(plan, &report->first, error);
}

/* For a method that has asked for the step before it was known: starts the particles again. */
static bool begin_again(const struct engine_plan *plan, const struct workers *workers, double step,
                        struct error *error)
{
    struct particles *particles = workers->particles;
    struct start_report report;
    for (size_t k = 0; k < particles->count * particles->layout.width; k++)
        particles->records[k] = 0;
    return begin_all(plan, workers, step, &report, error);
}

bool starts_make(const struct engine_plan *plan, const struct workers *workers, double *step,
                 struct error *error)
{
    struct start_report report;
    if (!begin_all(plan, workers, *step, &report, error))
        return false;
    mistakes_tell(plan->scenario, plan->model, plan->notifier, &report.mistakes);
    if (!plan->ids)
        misplaced_meshes_tell(plan->scenario, workers->worker[0]->pack->field.sum, plan->notifier);
    pitfalls_tell(workers->worker[0]->pack->particles->catalog, plan->model, plan->notifier);
    if (*step > 0)
        return true;
    const struct time_span *time = &plan->time;
    *step = 2 * M_PI / report.highest_frequency / time->steps_per_gyration;
    if (isfinite(*step) && time->end != time->start && *step > 100 * span_length(time))
        notify_warning(
            plan->notifier, WARNING_STEP_BEYOND_RUN, time->place,
            "the particles gyrate so slowly that their step, %g, is far longer than the whole "
            "run; check the field's strength and units",
            *step);
    workers->particles->step = span_direction(time) * *step;
    if (isfinite(*step))
        return !report.asked_for_step || begin_again(plan, workers, *step, error);
    return error_input(
        error, time->place,
        "no particle gyrates where it starts (B is zero or undefined there, or it is "
        "neutral or already stopped), so \"steps_per_gyration\" gives no step; give "
        "\"step\"");
}
