#include "engine/rows.h"

#include <math.h>

struct row rows_make(const struct engine *engine, uint64_t id, const double *entries, size_t stride,
                     double t)
{
    const struct scenario *scenario = engine->plan.scenario;
    const double mass = groups_find(&scenario->particles, id)->species.mass;
    struct row row = {
        .id = id,
        .t = t,
        .gamma = 1,
        .energy = mass * entries[RECORD_ENERGY * stride],
        .modified_energy = mass * entries[RECORD_MODIFIED * stride],
        .status = LARMOR_STATUS_RUNNING,
    };
    for (size_t k = 0; k < 3; k++) {
        row.x[k] = entries[(RECORD_X + k) * stride];
        row.v[k] = entries[(RECORD_V + k) * stride];
    }
    if (scenario->relativistic) {
        row.gamma = larmor_gamma(larmor_vec_of(row.v), scenario_inverse_c2(scenario));
        for (size_t k = 0; k < 3; k++)
            row.v[k] /= row.gamma;
    }
    return row;
}

struct row rows_particle(const struct engine *engine, size_t index)
{
    static const larmor_status statuses[] = {
        [FATE_ACTIVE] = LARMOR_STATUS_DONE,     [FATE_STOPPED] = LARMOR_STATUS_STOPPED,
        [FATE_OUTSIDE] = LARMOR_STATUS_OUTSIDE, [FATE_NOT_FINITE] = LARMOR_STATUS_DIVERGED,
        [FATE_FAULT] = LARMOR_STATUS_DIVERGED,
    };
    const double *record = particles_record(&engine->particles, index);
    const uint8_t fate = engine->particles.fates[index];
    struct row row =
        rows_make(engine, engine->particles.first_id + index, record, 1, record[RECORD_T]);
    if (fate != FATE_ACTIVE || engine_finished(engine))
        row.status = statuses[fate];
    return row;
}

void rows_buffer(const struct engine *engine, const struct pack *pack, size_t sample, double t)
{
    struct row *rows = engine->samples.rows + sample * engine->samples.slots;
    const double *entries = (const double *)pack->rows;
    for (size_t lane = 0; lane < pack->live; lane++)
        rows[pack->slot[lane]] =
            rows_make(engine, pack_id(pack, lane), entries + lane, LARMOR_BATCH, t);
}

size_t rows_sample_count(const struct engine *engine)
{
    return engine->samples.buffered + engine->samples.at_end;
}

uint64_t rows_sample_step(const struct engine *engine, size_t sample)
{
    return sample < engine->samples.buffered
               ? engine->samples.first_step + sample * engine->plan.every
               : engine->step;
}

/* Each gives candidate i, and says whether it is a row. */
typedef bool row_source(const struct engine *engine, size_t i, struct row *row);

static bool from_buffer(const struct engine *engine, size_t i, struct row *row)
{
    *row = engine->samples.rows[i];
    return row->status == LARMOR_STATUS_RUNNING;
}

static bool from_active(const struct engine *engine, size_t i, struct row *row)
{
    *row = rows_particle(engine, engine->particles.active[i]);
    return true;
}

static bool from_start(const struct engine *engine, size_t i, struct row *row)
{
    *row = rows_particle(engine, i);
    return isfinite(row->energy) && isfinite(row->modified_energy);
}

static bool from_all(const struct engine *engine, size_t i, struct row *row)
{
    *row = rows_particle(engine, i);
    return true;
}

struct sending {
    const struct engine *engine;
    row_source *source;
    size_t next, end;
    row_sink *sink;
    void *data;
};

static size_t produce(void *data, void *piece)
{
    struct sending *sending = data;
    struct row *rows = piece;
    size_t kept = 0;
    for (; sending->next < sending->end && kept < CLUSTER_MESSAGE / sizeof *rows; sending->next++)
        kept += sending->source(sending->engine, sending->next, &rows[kept]);
    return kept * sizeof *rows;
}

static bool consume(void *data, const void *piece, size_t size, struct error *error)
{
    const struct sending *sending = data;
    return sending->sink(sending->data, piece, size / sizeof(struct row), error);
}

static bool send(const struct engine *engine, row_source *source, size_t first, size_t count,
                 row_sink *sink, void *data, struct error *error)
{
    struct sending sending = {engine, source, first, first + count, sink, data};
    return cluster_funnel(engine->plan.cluster,
                          (struct funnel){produce, &sending, consume, &sending}, error);
}

bool rows_send_sample(const struct engine *engine, size_t sample, row_sink *sink, void *data,
                      struct error *error)
{
    const struct samples *samples = &engine->samples;
    if (sample < samples->buffered)
        return send(engine, from_buffer, sample * samples->slots, samples->slots, sink, data,
                    error);
    if (engine->step == 0)
        return send(engine, from_start, 0, engine->particles.count, sink, data, error);
    return send(engine, from_active, 0, engine->particles.active_count, sink, data, error);
}

bool rows_send_final(const struct engine *engine, row_sink *sink, void *data, struct error *error)
{
    return send(engine, from_all, 0, engine->particles.count, sink, data, error);
}
