/* Turns records into rows, and sends those to rank 0. */
#include "events/rows.h"

#include <math.h>

struct row rows_make(const struct catalog *catalog, uint64_t id, const double *entries,
                     const double *kept, size_t stride, double t)
{
    const struct scenario *scenario = catalog->scenario;
    const struct species species = groups_species(&scenario->particles, id);
    const double mass = species.mass;
    struct row row; /* not cleared: most of it is `kept`, which few runs use */
    row.id = id;
    row.t = t;
    row.gamma = 1;
    row.energy = mass * entries[RECORD_ENERGY * stride];
    row.modified_energy = mass * entries[RECORD_MODIFIED * stride];
    row.along = row.across = 0;
    row.status = LARMOR_STATUS_RUNNING;
    row.stop = 0;
    for (size_t k = 0; k < 3; k++) {
        row.x[k] = entries[(RECORD_X + k) * stride];
        row.v[k] = entries[(RECORD_V + k) * stride];
    }
    for (size_t k = 0; k < catalog->kept_count; k++)
        row.kept[k] = kept[k * stride];
    if (scenario->traced->has_gyration) {
        row.along =
            copysign(1, species.charge) * entries[(RECORD_STATE + LARMOR_CENTER_ALONG) * stride];
        row.across = entries[(RECORD_STATE + LARMOR_CENTER_ACROSS) * stride];
        row.gamma =
            larmor_gamma(larmor_vec(row.along, row.across, 0), scenario_inverse_c2(scenario));
    } else if (scenario->relativistic) {
        row.gamma = larmor_gamma(larmor_vec_of(row.v), scenario_inverse_c2(scenario));
        for (size_t k = 0; k < 3; k++)
            row.v[k] /= row.gamma;
    }
    return row;
}

struct row rows_of_lane(const struct pack *pack, size_t lane, double t)
{
    return rows_make(
        pack->particles->catalog, pack_id(pack, lane), (const double *)pack->entries + lane,
        (const double *)(pack->entries + pack->particles->layout.kept) + lane, LARMOR_BATCH, t);
}

struct row rows_of_particle(const struct particles *particles, size_t index, bool finished)
{
    const double *record = particles_record(particles, index);
    const enum fate fate = particles->fates[index];
    struct row row = rows_make(particles->catalog, particles_id(particles, index), record,
                               record + particles->layout.kept, 1, record[RECORD_T]);
    if (fate_is_divergence(fate))
        row.status = LARMOR_STATUS_DIVERGED;
    else if (fate != FATE_ACTIVE)
        row.status = fate == FATE_STOPPED ? LARMOR_STATUS_STOPPED : LARMOR_STATUS_OUTSIDE;
    else if (finished)
        row.status = LARMOR_STATUS_DONE;
    if (fate == FATE_STOPPED)
        row.stop = (uint32_t)record[particles->layout.stop];
    return row;
}

static size_t produce(void *data, void *piece)
{
    struct row_transfer *transfer = data;
    struct row *rows = piece;
    size_t kept = 0;
    for (; transfer->next < transfer->end && kept < CLUSTER_MESSAGE / sizeof *rows;
         transfer->next++)
        kept += transfer->source(transfer->source_data, transfer->next, &rows[kept]);
    return kept * sizeof *rows;
}

static bool consume(void *data, const void *piece, size_t size, struct error *error)
{
    const struct row_transfer *transfer = data;
    return transfer->sink(transfer->sink_data, piece, size / sizeof(struct row), error);
}

bool rows_send(const struct cluster *cluster, struct row_transfer transfer, struct error *error)
{
    return cluster_funnel(cluster, (struct funnel){produce, &transfer, consume, &transfer}, error);
}
