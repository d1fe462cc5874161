#include "engine/starts.h"

#include "engine/draw.h"
#include "engine/rows.h"
#include "engine/surfaces.h"

#include <inttypes.h>

static void refuse(const struct engine *engine, struct worker *worker, size_t lane,
                   enum refusal refusal)
{
    struct start_report *report = &worker->start;
    const struct pack *pack = worker->pack;
    if (report->refusal && report->row.id <= pack_id(pack, lane))
        return;
    report->refusal = refusal;
    report->row =
        rows_make(engine, pack_id(pack, lane), (const double *)pack->rows + lane, LARMOR_BATCH, 0);
}

/* Leaves the field, without q/m, in B. */
static void place_particles(const struct engine *engine, struct worker *worker, larmor_vectors *B)
{
    struct pack *pack = worker->pack;
    const struct scenario *scenario = engine->plan.scenario;
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        const struct group *group = pack_group(pack, lane);
        larmor_set(pack->batch.x, lane,
                   draw_position(group, pack_id(pack, lane) - group->first_id));
    }
    sampler_magnetic(pack->sampler, PACK_SAMPLE(pack, scenario->time.start, pack->batch.x), B);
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
            refuse(engine, worker, lane, REFUSAL_NO_FIELD);
        if (scenario->relativistic ? isnan(v.x)
                                   : scenario->si && larmor_norm(v) >= scenario->light_speed)
            refuse(engine, worker, lane, REFUSAL_SPEED);
    }
}

static enum fate first_fate(const struct engine *engine, const struct pack *pack, size_t lane,
                            larmor_vec3 force)
{
    const enum fate fate = pack_diagnose(pack, lane);
    if (surfaces_stop_at(&engine->plan.scenario->stops, larmor_get(pack->batch.x, lane)))
        return FATE_STOPPED;
    return fate == FATE_OUTSIDE ||
                   isfinite(pack->rows[RECORD_ENERGY][lane] + force.x + force.y + force.z)
               ? fate
               : FATE_NOT_FINITE;
}

void starts_begin(const struct engine *engine, struct worker *worker, LARMOR_UNUSED uint64_t unused)
{
    struct pack *pack = worker->pack;
    const larmor_batch *batch = &pack->batch;
    const double t = engine->plan.scenario->time.start;
    larmor_vectors E = {0};
    larmor_vectors B = {0};
    place_particles(engine, worker, &B);
    batch->electric(batch, t, batch->x, pack->U, &E);
    pack_measure_physical(pack, t);
    if (pack->method->start)
        pack->method->start(pack->method->self, batch, t);
    pack_measure_modified(pack, t);
    (void)pack_is_healthy(pack);

    for (size_t lane = 0; lane < pack->live; lane++) {
        pack->rows[RECORD_H0][lane] = pack->rows[RECORD_ENERGY][lane];
        pack->rows[RECORD_LARGEST][lane] = pack->kinetic[lane] + fabs(pack->U[lane]);
        const double ratio = pack->charge_to_mass[lane];
        const larmor_vec3 turning =
            ratio == 0 ? larmor_vec(0, 0, 0) : larmor_scale(ratio, larmor_get(&B, lane));
        const enum fate fate =
            first_fate(engine, pack, lane, larmor_add(larmor_get(&E, lane), turning));
        if (fate == FATE_FAULT)
            refuse(engine, worker, lane, REFUSAL_METHOD);
        if (fate == FATE_ACTIVE)
            worker->start.highest_frequency = fmax(
                worker->start.highest_frequency,
                larmor_norm(turning) / larmor_gamma(larmor_get(batch->v, lane), pack->inverse_c2));
        worker->ended += fate != FATE_ACTIVE;
        pack_store(pack, lane, t, fate);
    }
}

static bool explain(const struct engine *engine, const struct start_report *report,
                    struct error *error)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct instance *method = engine->plan.method;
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
        error_append(error, ": its speed is c = %.9g or more; lower it, or give an \"energy\"",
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
    sum->highest_frequency = highest;
}

bool starts_accept(const struct engine *engine, double *step, struct error *error)
{
    struct start_report report = {REFUSAL_NONE};
    for (size_t w = 0; w < engine->worker_count; w++)
        merge_report(&report, &engine->workers[w]->start);
    cluster_merge(engine->plan.cluster, &report, sizeof report, merge_report);
    if (report.refusal)
        return explain(engine, &report, error);
    if (*step > 0)
        return true;
    const struct time_span *time = &engine->plan.scenario->time;
    *step = 2 * M_PI / report.highest_frequency / time->steps_per_gyration;
    return isfinite(*step) ||
           error_input(
               error, time->place,
               "no particle gyrates where it starts (B is zero or undefined there, or it is "
               "neutral or already stopped), so \"steps_per_gyration\" gives no step; give "
               "\"step\"");
}
