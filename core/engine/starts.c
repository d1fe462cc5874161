#include "engine/starts.h"

#include "engine/random.h"
#include "engine/rows.h"

#include <larmor/kernel.h>

#include <inttypes.h>

enum purpose {
    FOR_POSITION,
    FOR_VELOCITY
};

static larmor_vec3 draw(const struct distribution *from, struct random random)
{
    double value[3];
    for (int k = 0; k < 3; k++) {
        value[k] = from->a[k];
        if (from->spread == SPREAD_UNIFORM)
            value[k] += (from->b[k] - from->a[k]) * random_uniform(&random);
        else if (from->spread == SPREAD_NORMAL)
            value[k] += from->b[k] * random_normal(&random);
    }
    return larmor_vec_of(value);
}

static void place_particles(const struct engine *engine, struct pack *pack)
{
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        const uint64_t id = engine->particles.first_id + pack_index(pack, lane);
        const struct group *group = groups_find(&engine->plan.scenario->particles, id);
        const uint64_t i = id - group->first_id;
        const double *row = group->rows ? group->rows + 6 * i : NULL;
        larmor_set(pack->batch.x, lane,
                   row ? larmor_vec_of(row)
                       : draw(&group->position, random_stream(group->seed, i, FOR_POSITION)));
        larmor_set(pack->batch.v, lane,
                   row ? larmor_vec_of(row + 3)
                       : draw(&group->velocity, random_stream(group->seed, i, FOR_VELOCITY)));
    }
}

void starts_begin(const struct engine *engine, struct worker *worker, LARMOR_UNUSED uint64_t unused)
{
    struct pack *pack = worker->pack;
    const larmor_batch *batch = &pack->batch;
    const double t = engine->timeline.start;
    place_particles(engine, pack);

    larmor_vectors E;
    larmor_vectors B;
    batch->electric(batch, t, batch->x, pack->U, &E);
    batch->magnetic(batch, t, batch->x, &B);
    pack_measure_physical(pack, t);
    if (pack->method->start)
        pack->method->start(pack->method->self, batch, t);
    pack_measure_modified(pack, t);
    (void)pack_is_healthy(pack);

    for (size_t lane = 0; lane < pack->live; lane++) {
        const double H0 = pack->rows[RECORD_H0][lane] = pack->rows[RECORD_ENERGY][lane];
        pack->rows[RECORD_LARGEST][lane] = H0 - pack->U[lane] + fabs(pack->U[lane]);
        const larmor_vec3 both = larmor_add(larmor_get(&E, lane), larmor_get(&B, lane));
        enum fate fate = pack_diagnose(pack, lane);
        if (fate != FATE_OUTSIDE && !isfinite(H0 + both.x + both.y + both.z))
            fate = FATE_NOT_FINITE;
        if (fate == FATE_FAULT && pack_index(pack, lane) < worker->refused)
            worker->refused = pack_index(pack, lane);
        worker->ended += fate != FATE_ACTIVE;
        pack_store(pack, lane, t, fate);
    }
}

static void warn_of_shared_draws(const struct engine *engine)
{
    const struct groups *groups = &engine->plan.scenario->particles;
    size_t unseeded = 0;
    for (size_t g = 0; g < groups->count; g++)
        if (group_is_random(&groups->group[g]) && !groups->group[g].seeded && ++unseeded == 2)
            notify(engine->plan.notifier, LARMOR_WARNING, groups->group[g].place,
                   "this group draws the same random numbers as an earlier one; give each its own "
                   "\"seed\"");
}

bool starts_accept(const struct engine *engine, struct error *error)
{
    size_t index = SIZE_MAX;
    for (size_t w = 0; w < engine->worker_count; w++)
        index = (size_t)earlier(index, engine->workers[w]->refused);
    if (index == SIZE_MAX) {
        warn_of_shared_draws(engine);
        return true;
    }
    const struct instance *method = engine->plan.method;
    const struct row row = rows_particle(engine, index);
    const double U =
        row.energy - (row.v[0] * row.v[0] + row.v[1] * row.v[1] + row.v[2] * row.v[2]) / 2;
    return error_input(error, method->place,
                       "particle %" PRIu64
                       " cannot start at (%g, %g, %g), where U = %g and H0 = %g: %s",
                       row.id, row.x[0], row.x[1], row.x[2], U, row.energy,
                       method->method.start_fault ? method->method.start_fault
                                                  : "the method refuses it; try another");
}
