#include "engine/starts.h"

#include "engine/doubts.h"
#include "engine/draw.h"
#include "engine/surfaces.h"

#include <inttypes.h>

enum refusal {
    REFUSAL_NONE,
    REFUSAL_METHOD,
    REFUSAL_NO_FIELD, /* a pitch angle where B is zero */
    REFUSAL_SPEED
};

/* What one thread finds. */
struct start_report {
    enum refusal refusal; /* of the first particle that cannot start */
    struct row row;
    double highest_frequency; /* of gyration */
    struct start_doubts doubts;
};

struct job {
    const struct scenario *scenario;
    const struct model *model;
    struct start_report *reports;
};

static void refuse(const struct job *job, struct worker *worker, size_t lane, enum refusal refusal)
{
    struct start_report *report = &job->reports[worker->number];
    const struct pack *pack = worker->pack;
    if (report->refusal && report->row.id <= pack_id(pack, lane))
        return;
    report->refusal = refusal;
    report->row = rows_of_lane(job->scenario, pack, lane, 0);
}

/* A start on the edge of the domain, to within round-off, moves just inside. Its motion then
 * decides whether it stays. */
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
                larmor_add_scaled(x, surfaces_grain(x) + 1e-100,
                                  larmor_vec(k & 1 ? -1 : 1, k & 2 ? -1 : 1, k & 4 ? -1 : 1)));
        field_sum_evaluate(sum, PART_DOMAIN,
                           &(struct field_query){LARMOR_LANES, t, &corners, marks, NULL}, NULL,
                           NULL);
        for (size_t k = LARMOR_LANES; k-- > 0;)
            if (!marks[k])
                larmor_set(pack->batch.x, lane, larmor_get(&corners, k));
    }
}

/* Leaves the field, without q/m, in B. */
static void place_particles(const struct job *job, struct worker *worker, larmor_vectors *B)
{
    struct pack *pack = worker->pack;
    const struct scenario *scenario = job->scenario;
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        const struct group *group = pack_group(pack, lane);
        larmor_set(pack->batch.x, lane,
                   draw_position(group, pack_id(pack, lane) - group->first_id));
    }
    if (pack->field.sum->bounded)
        enter_domain(pack, scenario->time.start);
    field_sum_evaluate(pack->field.sum, PART_MAGNETIC,
                       &(struct field_query){pack->batch.count, scenario->time.start, pack->batch.x,
                                             pack->marks, NULL},
                       NULL, B);
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        const struct group *group = pack_group(pack, lane);
        const larmor_vec3 local = larmor_get(B, lane);
        const bool absent = local.x == 0 && local.y == 0 && local.z == 0;
        /* Without a usable B the particle goes no further, but its row should be finite. */
        const bool usable = !absent && isfinite(local.x + local.y + local.z);
        const larmor_vec3 v = draw_velocity(scenario, group, pack_id(pack, lane) - group->first_id,
                                            usable ? local : larmor_vec(0, 0, 1));
        larmor_set(pack->batch.v, lane, v);
        if (absent && !pack->marks[lane] && group->velocity.spread >= SPREAD_PITCHED)
            refuse(job, worker, lane, REFUSAL_NO_FIELD);
        if (scenario->relativistic ? isnan(v.x)
                                   : scenario->si && larmor_norm(v) >= scenario->light_speed)
            refuse(job, worker, lane, REFUSAL_SPEED);
    }
}

static enum fate first_fate(const struct job *job, const struct pack *pack, size_t lane,
                            larmor_vec3 force)
{
    const enum fate fate = pack_diagnose(pack, lane);
    if (surfaces_stop_at(&job->scenario->stops, larmor_get(pack->batch.x, lane)))
        return FATE_STOPPED;
    return fate == FATE_OUTSIDE ||
                   isfinite(pack->rows[RECORD_ENERGY][lane] + force.x + force.y + force.z)
               ? fate
               : FATE_NOT_FINITE;
}

static void begin_batch(const void *data, struct worker *worker)
{
    const struct job *job = data;
    struct start_report *report = &job->reports[worker->number];
    struct pack *pack = worker->pack;
    const larmor_batch *batch = &pack->batch;
    const double t = job->scenario->time.start;
    larmor_vectors E = {0};
    larmor_vectors B = {0};
    place_particles(job, worker, &B);
    larmor_scalars gamma = {0};
    if (pack->traces != LARMOR_TRACES_FIELD_LINES)
        batch->electric(batch, t, batch->x, pack->U, &E);
    pack_measure_physical(pack, t);
    for (size_t lane = 0; lane < pack->live; lane++) {
        const struct start start = {pack_id(pack, lane), larmor_get(batch->x, lane),
                                    larmor_get(batch->v, lane), larmor_get(&B, lane),
                                    pack->U[lane]};
        doubts_examine(job->scenario, job->model, &start, &report->doubts);
        gamma[lane] = larmor_gamma(start.u, pack->particle_inverse_c2);
    }
    if (pack->method->start)
        pack->method->start(pack->method->self, batch, t);
    if (pack->traces)
        pack_measure_physical(pack, t);
    pack_measure_modified(pack, t);
    (void)pack_is_healthy(pack);

    for (size_t lane = 0; lane < pack->live; lane++) {
        pack->rows[RECORD_H0][lane] = pack->rows[RECORD_ENERGY][lane];
        pack->rows[RECORD_LARGEST][lane] = pack->kinetic[lane] + fabs(pack->U[lane]);
        pack->rows[particles_trough(pack->particles)][lane] = pack->kinetic[lane];
        pack->rows[particles_peak(pack->particles)][lane] = pack->kinetic[lane];
        const double ratio = pack->field.charge_to_mass[lane];
        const larmor_vec3 turning =
            ratio == 0 ? larmor_vec(0, 0, 0) : larmor_scale(ratio, larmor_get(&B, lane));
        const enum fate fate =
            first_fate(job, pack, lane, larmor_add(larmor_get(&E, lane), turning));
        /* A point that is not the particle fails for its place, as it would later on. */
        if (fate == FATE_FAULT && !pack->traces)
            refuse(job, worker, lane, REFUSAL_METHOD);
        if (fate == FATE_ACTIVE)
            report->highest_frequency =
                fmax(report->highest_frequency, larmor_norm(turning) / gamma[lane]);
        worker->any_ended |= fate != FATE_ACTIVE;
        pack_store(pack, lane, t, fate);
    }
    pack->live = 0;
}

static bool explain(const struct engine_plan *plan, const struct start_report *report,
                    struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    const struct instance *method = plan->method;
    const struct row *row = &report->row;
    const struct group *group = groups_find(&scenario->particles, row->id);
    const larmor_vec3 u = larmor_scale(row->gamma, larmor_vec_of(row->v));
    error_set(error, LARMOR_BAD_INPUT,
              report->refusal == REFUSAL_METHOD ? method->place : group->place,
              "particle %" PRIu64 " cannot start at (%g, %g, %g)", row->id, row->x[0], row->x[1],
              row->x[2]);
    if (report->refusal == REFUSAL_METHOD)
        error_append(error, ", where U = %g and H0 = %g: %s",
                     row->energy - group->species.mass * larmor_dot(u, u) / (1 + row->gamma),
                     row->energy,
                     method->method.start_fault ? method->method.start_fault
                                                : "the method refuses it; try another");
    else if (report->refusal == REFUSAL_NO_FIELD)
        error_append(error,
                     ": B is zero there, so a pitch angle has no meaning; give a \"direction\"");
    else if (scenario->relativistic)
        error_append(error,
                     ": its speed is c = %.9g or more; lower it, or give an \"energy\", or in a "
                     "file px, py and pz",
                     scenario->light_speed);
    else
        error_append(
            error,
            ": its speed is %.3g c; lower it, or give an \"energy\" with \"relativistic: true\"",
            larmor_norm(u) / scenario->light_speed);
    return false;
}

static void merge_report(void *whole, const void *other)
{
    struct start_report *sum = whole;
    const struct start_report *part = other;
    const double highest = fmax(sum->highest_frequency, part->highest_frequency);
    if (part->refusal && (!sum->refusal || part->row.id < sum->row.id))
        *sum = *part;
    else
        doubts_merge(&sum->doubts, &part->doubts);
    sum->highest_frequency = highest;
}

bool starts_make(const struct engine_plan *plan, const struct workers *workers, double *step,
                 struct error *error)
{
    struct arena arena = {0};
    const struct job job = {plan->scenario, plan->model,
                            arena_array(&arena, workers->count, sizeof *job.reports, error)};
    struct start_report report = {REFUSAL_NONE};
    const bool ready = cluster_agree(plan->cluster, job.reports, error);
    if (ready)
        workers_for_each_batch(workers, begin_batch, &job);
    for (size_t w = 0; job.reports && w < workers->count; w++)
        merge_report(&report, &job.reports[w]);
    arena_free(&arena);
    if (!ready)
        return false;
    cluster_merge(plan->cluster, &report, sizeof report, merge_report);
    if (report.refusal)
        return explain(plan, &report, error);
    doubts_tell(plan, &report.doubts);
    if (*step > 0)
        return true;
    const struct time_span *time = &plan->time;
    *step = 2 * M_PI / report.highest_frequency / time->steps_per_gyration;
    if (isfinite(*step) && time->end != time->start && *step > 100 * fabs(time->end - time->start))
        notify(plan->notifier, LARMOR_WARNING, time->place,
               "the particles gyrate so slowly that their step, %g, is far longer than the whole "
               "run; check the field's strength and units",
               *step);
    return isfinite(*step) ||
           error_input(
               error, time->place,
               "no particle gyrates where it starts (B is zero or undefined there, or it is "
               "neutral or already stopped), so \"steps_per_gyration\" gives no step; give "
               "\"step\"");
}
