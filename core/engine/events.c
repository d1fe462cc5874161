#include "engine/events.h"

#include "engine/rows.h"
#include "engine/surfaces.h"

#include <stdlib.h>
#include <string.h>

struct step {
    const struct engine *engine;
    struct worker *worker;
    uint64_t n;
    double t[2], h;
};

/* One particle at the two ends of the step. */
struct ends {
    larmor_vec3 x[2], u[2], v[2];
    double modified[2];
};

LARMOR_INLINE double size_of(larmor_vec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

/* How far from its end each particle's curve can be, over the step since the last call. */
LARMOR_KERNEL(find_reach, (struct pack * pack, double h, double *reach), (pack, h, reach))
{
    const larmor_vectors *x = pack->batch.x;
    const larmor_vectors *u = pack->batch.v;
    const double fastest = pack->inverse_c2 > 0 ? 2 / sqrt(pack->inverse_c2) : HUGE_VAL;
    const double third = fabs(h) / 3;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const larmor_vec3 here = larmor_get(x, i);
        const double now = size_of(larmor_get(u, i));
        const double speed = larmor_max(pack->last_speed[i], now);
        reach[i] = size_of(larmor_subtract(here, larmor_get(&pack->last_x, i))) +
                   third * (speed < fastest ? speed : fastest);
        larmor_set(&pack->last_x, i, here);
        pack->last_speed[i] = now;
    }
}

LARMOR_INLINE void near_shape(const struct pack *pack, const struct stop *stop, enum shape shape,
                              double *gap)
{
    const larmor_vectors *x = pack->batch.x;
    const double side = stop->inside ? 1 : -1;
    LARMOR_FOR_EACH (i, pack->batch.count)
        gap[i] = -larmor_max(-gap[i], -side * surface_distance(stop, shape, larmor_get(x, i)));
}

/* Leaves in `gap` each particle's distance from the nearest surface, less its reach, and in *least
 * the smallest of those. */
LARMOR_KERNEL(find_gaps,
              (const struct pack *pack, const struct scenario *scenario, const double *reach,
               double *gap, double *least),
              (pack, scenario, reach, gap, least))
{
    const larmor_vectors *x = pack->batch.x;
    const larmor_vec3 point = larmor_vec_of(scenario->output.point);
    const larmor_vec3 normal = larmor_vec_of(scenario->output.normal);
    const double unless_section = scenario->output.file[OUTPUT_SECTION].path ? 0 : HUGE_VAL;
    LARMOR_FOR_EACH (i, pack->batch.count)
        gap[i] =
            unless_section + fabs(larmor_dot(larmor_subtract(larmor_get(x, i), point), normal));
    for (size_t k = 0; k < scenario->stops.count; k++) {
        const struct stop stop = scenario->stops.stop[k];
        if (stop.shape == SHAPE_SPHERE)
            near_shape(pack, &stop, SHAPE_SPHERE, gap);
        else if (stop.shape == SHAPE_BOX)
            near_shape(pack, &stop, SHAPE_BOX, gap);
        else
            near_shape(pack, &stop, SHAPE_CYLINDER, gap);
    }
    double nearest[LARMOR_LANES] = {-1, -1, -1, -1, -1, -1, -1, -1};
    LARMOR_FOR_EACH (i, pack->batch.count) {
        gap[i] -= reach[i];
        nearest[i_lane] = larmor_max(nearest[i_lane], -gap[i]);
    }
    *least = -larmor_largest(nearest);
}

static struct ends ends_of(const struct pack *pack, size_t lane)
{
    struct ends ends;
    for (int k = 0; k < 2; k++) {
        larmor_scalars *rows = k ? pack->rows : pack->saved;
        ends.x[k] = larmor_get((const larmor_vectors *)&rows[RECORD_X], lane);
        ends.u[k] = larmor_get((const larmor_vectors *)&rows[RECORD_V], lane);
        ends.v[k] = larmor_scale(1 / larmor_gamma(ends.u[k], pack->inverse_c2), ends.u[k]);
        ends.modified[k] = rows[RECORD_MODIFIED][lane];
    }
    return ends;
}

static struct reading read_at(struct pack *pack, larmor_vec3 x, double t)
{
    struct reading reading = {.x = x};
    sampler_read(pack->sampler, t, &reading, 1);
    return reading;
}

/* The velocity has a cubic of its own, from the accelerations: the slope of the position's would
 * be an order worse. Where the field is unknown, the mean acceleration stands in. */
static struct curve velocity_curve(const struct step *step, size_t lane, const struct ends *ends)
{
    struct pack *pack = step->worker->pack;
    larmor_vec3 a[2];
    for (int k = 0; k < 2; k++) {
        const struct reading at = read_at(pack, ends->x[k], step->t[k]);
        a[k] = larmor_scale(pack->charge_to_mass[lane],
                            larmor_add(at.E, larmor_cross(ends->v[k], at.B)));
        if (!isfinite(size_of(a[k])))
            a[k] = larmor_scale(1 / step->h, larmor_subtract(ends->u[1], ends->u[0]));
    }
    return curve_between(ends->u[0], a[0], ends->u[1], a[1], step->h);
}

/* Fills in a record, without the method's state, for the point s of the step. */
static void interpolate(const struct step *step, size_t lane, const struct ends *ends,
                        const struct curve *path, double s, double *record)
{
    struct pack *pack = step->worker->pack;
    const struct curve velocity = velocity_curve(step, lane, ends);
    const larmor_vec3 x = curve_at(path, s);
    const larmor_vec3 u = curve_at(&velocity, s);
    const double t = record[RECORD_T] = s == 1 ? step->t[1] : step->t[0] + s * step->h;
    const double U = pack->charge_to_mass[lane] * read_at(pack, x, t).U;
    const double kinetic = larmor_dot(u, u) / (1 + larmor_gamma(u, pack->inverse_c2));
    const double change = ends->modified[1] - ends->modified[0];
    /* A stop may lie on the very edge of the domain, where U is unknown. */
    record[RECORD_ENERGY] = isfinite(U) ? kinetic + U : pack->saved[RECORD_ENERGY][lane];
    record[RECORD_MODIFIED] = pack->method->energy
                                  ? ends->modified[0] + (isfinite(change) ? s * change : 0)
                                  : record[RECORD_ENERGY];
    memcpy(&record[RECORD_X], &x, sizeof x);
    memcpy(&record[RECORD_V], &u, sizeof u);
}

static void add_crossing(const struct step *step, size_t lane, const double *record)
{
    struct crossings *list = &step->worker->crossings;
    struct error ignored;
    list->overflowed |= !array_reserve(&list->crossing, &list->capacity, list->count + 1,
                                       sizeof *list->crossing, &ignored);
    if (!list->overflowed)
        list->crossing[list->count++] =
            (struct crossing){step->n, rows_make(step->engine, pack_id(step->worker->pack, lane),
                                                 record, 1, record[RECORD_T])};
}

static void examine(const struct step *step, size_t lane)
{
    struct pack *pack = step->worker->pack;
    const struct scenario *scenario = step->engine->plan.scenario;
    const struct ends ends = ends_of(pack, lane);
    const enum fate fate = pack_diagnose(pack, lane);
    /* A step that ends beyond the domain may have met a wall first. One that failed tells nothing.
     */
    if ((fate != FATE_ACTIVE && fate != FATE_OUTSIDE) ||
        !isfinite(size_of(ends.x[1]) + size_of(ends.v[1])))
        return;
    const struct curve path = curve_between(ends.x[0], ends.v[0], ends.x[1], ends.v[1], step->h);
    const double hit = surfaces_first_hit(&scenario->stops, &path);
    double record[RECORD_STATE];
    double where[2];
    const larmor_vec3 normal =
        larmor_scale(copysign(1, step->h), larmor_vec_of(scenario->output.normal));
    const size_t crossings =
        scenario->output.file[OUTPUT_SECTION].path && (fate == FATE_ACTIVE || hit <= 1)
            ? surfaces_crossings(&path, larmor_vec_of(scenario->output.point), normal, where)
            : 0;
    for (size_t k = 0; k < crossings && where[k] <= hit; k++) {
        interpolate(step, lane, &ends, &path, where[k], record);
        add_crossing(step, lane, record);
    }
    if (hit > 1)
        return;
    interpolate(step, lane, &ends, &path, hit, record);
    for (size_t k = RECORD_ENERGY; k < RECORD_STATE; k++)
        pack->rows[k][lane] = record[k];
    pack_store(pack, lane, record[RECORD_T], FATE_STOPPED);
    step->worker->ended++;
}

void events_begin(struct pack *pack)
{
    find_reach(pack->batch.isa, pack, 0, pack->watched);
}

bool events_near(const struct engine *engine, struct pack *pack, uint64_t n)
{
    larmor_scalars reach;
    double least = 0;
    find_reach(engine->isa, pack, timeline_step(&engine->timeline, n), reach);
    find_gaps(engine->isa, pack, engine->plan.scenario, reach, pack->watched, &least);
    return least <= 0;
}

void events_locate(const struct engine *engine, struct worker *worker, uint64_t n)
{
    const struct timeline *timeline = &engine->timeline;
    const struct step step = {engine,
                              worker,
                              n,
                              {timeline_time(timeline, n), timeline_time(timeline, n + 1)},
                              timeline_step(timeline, n)};
    for (size_t lane = 0; lane < worker->pack->live; lane++)
        if (worker->pack->watched[lane] <= 0)
            examine(&step, lane);
}

static int compare_crossings(const void *first, const void *second, void *direction)
{
    const struct crossing *a = first;
    const struct crossing *b = second;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    if (a->row.t != b->row.t)
        return (a->row.t < b->row.t) == (*(const double *)direction > 0) ? -1 : 1;
    return (a->row.id > b->row.id) - (a->row.id < b->row.id);
}

static size_t produce(void *source, void *piece)
{
    const struct engine *engine = source;
    struct crossing *out = piece;
    size_t count = 0;
    for (size_t w = 0; w < engine->worker_count; w++)
        for (struct crossings *own = &engine->workers[w]->crossings;
             own->count && count < CLUSTER_MESSAGE / sizeof *out;)
            out[count++] = own->crossing[--own->count];
    return count * sizeof *out;
}

static bool consume(void *sink, const void *piece, size_t size, struct error *error)
{
    struct crossings *all = sink;
    const size_t count = size / sizeof *all->crossing;
    if (!array_reserve(&all->crossing, &all->capacity, all->count + count, sizeof *all->crossing,
                       error))
        return false;
    memcpy(all->crossing + all->count, piece, size);
    all->count += count;
    return true;
}

bool events_gather(struct engine *engine, struct error *error)
{
    struct crossings *all = &engine->crossings;
    all->count = 0;
    bool ok =
        cluster_funnel(engine->plan.cluster, (struct funnel){produce, engine, consume, all}, error);
    for (size_t w = 0; w < engine->worker_count; w++)
        ok = ok && (!engine->workers[w]->crossings.overflowed || error_memory(error));
    if (all->count)
        qsort_r(all->crossing, all->count, sizeof *all->crossing, compare_crossings,
                &engine->timeline.h);
    return cluster_agree(engine->plan.cluster, ok, error);
}
