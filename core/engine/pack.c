#include "engine/pack.h"

#include <larmor/kernel.h>

#include <string.h>

/* A neutral particle feels no singularity either. */
LARMOR_INLINE double scaled(double charge_to_mass, double value)
{
    const double product = charge_to_mass * value;
    return charge_to_mass == 0 ? 0 : product;
}

LARMOR_KERNEL(scale, (const struct pack *pack, double *values), (pack, values))
{
    LARMOR_FOR_EACH (i, pack->batch.count)
        values[i] = scaled(pack->charge_to_mass[i], values[i]);
}

LARMOR_KERNEL(scale_vectors, (const struct pack *pack, larmor_vectors *vectors), (pack, vectors))
{
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double ratio = pack->charge_to_mass[i];
        const larmor_vec3 a = larmor_get(vectors, i);
        larmor_set(vectors, i,
                   larmor_vec(scaled(ratio, a.x), scaled(ratio, a.y), scaled(ratio, a.z)));
    }
}

static void batch_electric(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                           larmor_vectors *E)
{
    struct pack *pack = batch->core;
    sampler_electric(pack->sampler, PACK_SAMPLE(pack, t, x), U, E);
    if (pack->groups->scaled && pack->sampler->electric) {
        scale(batch->isa, pack, U);
        scale_vectors(batch->isa, pack, E);
    }
}

static void batch_potential(const larmor_batch *batch, double t, const larmor_vectors *x, double *U)
{
    struct pack *pack = batch->core;
    sampler_potential(pack->sampler, PACK_SAMPLE(pack, t, x), U);
    if (pack->groups->scaled && pack->sampler->electric)
        scale(batch->isa, pack, U);
}

static void batch_magnetic(const larmor_batch *batch, double t, const larmor_vectors *x,
                           larmor_vectors *B)
{
    struct pack *pack = batch->core;
    sampler_magnetic(pack->sampler, PACK_SAMPLE(pack, t, x), B);
    if (pack->groups->scaled)
        scale_vectors(batch->isa, pack, B);
}

/* One field with no domain and no q/m needs nothing from the sampler. With few particles, the
 * cost of the calls is what counts. */
static const larmor_points *direct_points(struct pack *pack, double t, const larmor_vectors *x)
{
    pack->points.count = pack->batch.count;
    pack->points.t = t;
    pack->points.x = x;
    return &pack->points;
}

static void direct_electric(const larmor_batch *batch, double t, const larmor_vectors *x, double *U,
                            larmor_vectors *E)
{
    struct pack *pack = batch->core;
    pack->field->electric(pack->field->self, direct_points(pack, t, x), U, E);
}

static void direct_magnetic(const larmor_batch *batch, double t, const larmor_vectors *x,
                            larmor_vectors *B)
{
    struct pack *pack = batch->core;
    pack->field->magnetic(pack->field->self, direct_points(pack, t, x), B);
}

struct pack *pack_new(const struct scenario *scenario, const struct model *model,
                      const larmor_method *method, larmor_isa isa, struct particles *particles,
                      struct arena *arena, struct error *error)
{
    struct pack *pack = arena_aligned(arena, 1, sizeof *pack, error);
    larmor_scalars *rows = arena_aligned(arena, 2 * particles->width, sizeof *rows, error);
    void *scratch = arena_aligned(arena, 1, method->scratch_size, error);
    struct sampler *sampler = sampler_new(model->fields, model->field_count, isa, arena, error);
    if (!pack || !rows || !scratch || !sampler)
        return NULL;
    const bool direct = model->field_count == 1 && !sampler->bounded && !scenario->particles.scaled;
    pack->field = &model->fields[0]->field;
    pack->points =
        (larmor_points){.isa = isa, .marks = sampler->fresh, .scratch = sampler->scratch};
    pack->batch = (larmor_batch){
        .isa = isa,
        .x = (larmor_vectors *)&rows[RECORD_X],
        .v = (larmor_vectors *)&rows[RECORD_V],
        .state = &rows[RECORD_STATE],
        .marks = pack->marks,
        .mass = pack->mass,
        .scratch = scratch,
        .electric = direct && pack->field->electric ? direct_electric : batch_electric,
        .potential = batch_potential,
        .magnetic = direct && pack->field->magnetic ? direct_magnetic : batch_magnetic,
        .core = pack,
        .origin = pack->origin,
        .pace = pack->pace,
    };
    for (size_t lane = 0; lane < LARMOR_BATCH; lane++)
        pack->pace[lane] = 1;
    pack->method = method;
    pack->groups = &scenario->particles;
    pack->inverse_c2 = scenario_inverse_c2(scenario);
    pack->sampler = sampler;
    pack->particles = particles;
    pack->rows = rows;
    pack->saved = rows + particles->width;
    return pack;
}

static void copy_lane(struct pack *pack, size_t from, size_t to)
{
    for (size_t k = 0; k < pack->particles->width; k++)
        pack->rows[k][to] = pack->rows[k][from];
    pack->mass[to] = pack->mass[from];
    pack->charge_to_mass[to] = pack->charge_to_mass[from];
    pack->kinetic[to] = pack->kinetic[from];
    pack->U[to] = pack->U[from];
    pack->slot[to] = pack->slot[from];
}

/* To follow any change of x or v that the method did not make. */
static void forget(struct pack *pack)
{
    memset(pack->marks, 0, sizeof pack->marks);
    memset(pack->batch.scratch, 0, pack->method->scratch_size);
}

static void pad(struct pack *pack)
{
    pack->batch.count = padded_count(pack->live);
    for (size_t lane = pack->live; lane < pack->batch.count; lane++)
        copy_lane(pack, 0, lane);
    forget(pack);
}

void pack_load(struct pack *pack, size_t first_slot, size_t count)
{
    const size_t width = pack->particles->width;
    for (size_t lane = 0; lane < count; lane++) {
        pack->slot[lane] = first_slot + lane;
        const double *record = particles_record(pack->particles, pack_index(pack, lane));
        for (size_t k = 0; k < width; k++)
            pack->rows[k][lane] = record[k];
        const struct species *species = &pack_group(pack, lane)->species;
        pack->mass[lane] = species->mass;
        pack->charge_to_mass[lane] = species->charge / species->mass;
    }
    pack->live = count;
    pad(pack);
}

void pack_store(const struct pack *pack, size_t lane, double t, enum fate fate)
{
    const size_t index = pack_index(pack, lane);
    double *record = particles_record(pack->particles, index);
    for (size_t k = 0; k < pack->particles->width; k++)
        record[k] = pack->rows[k][lane];
    record[RECORD_T] = t;
    pack->particles->fates[index] = (uint8_t)fate;
}

void pack_compact(struct pack *pack)
{
    for (size_t lane = pack->live; lane-- > 0;)
        if (pack->particles->fates[pack_index(pack, lane)] != FATE_ACTIVE)
            copy_lane(pack, --pack->live, lane);
    pad(pack);
}

LARMOR_KERNEL(copy_moving, (const struct pack *pack, larmor_scalars *from, larmor_scalars *to),
              (pack, from, to))
{
    for (size_t k = RECORD_ENERGY, width = pack->particles->width; k < width; k++)
        for (size_t i = 0, count = pack->batch.count; i < count; i += LARMOR_LANES)
            memcpy(&to[k][i], &from[k][i], LARMOR_LANES * sizeof(double));
}

void pack_save(struct pack *pack)
{
    copy_moving(pack->batch.isa, pack, pack->rows, pack->saved);
}

void pack_restore(struct pack *pack)
{
    copy_moving(pack->batch.isa, pack, pack->saved, pack->rows);
    forget(pack);
}

void pack_restore_lane(struct pack *pack, size_t lane)
{
    for (size_t k = RECORD_ENERGY; k < pack->particles->width; k++)
        pack->rows[k][lane] = pack->saved[k][lane];
}

/* (gamma - 1) c^2 is taken as u^2/(gamma + 1), which does not cancel at low speed. */
LARMOR_KERNEL(add_kinetic, (struct pack * pack, double *energy), (pack, energy))
{
    const larmor_vectors *v = pack->batch.v;
    const double inverse_c2 = pack->inverse_c2;
    LARMOR_FOR_EACH (i, pack->batch.count)
        pack->kinetic[i] = larmor_dot(larmor_get(v, i), larmor_get(v, i)) / 2;
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? pack->batch.count : 0)
        pack->kinetic[i] *= 2 / (1 + larmor_gamma(larmor_get(v, i), inverse_c2));
    LARMOR_FOR_EACH (i, pack->batch.count)
        energy[i] = pack->kinetic[i] + pack->U[i];
}

void pack_measure_physical(struct pack *pack, double t)
{
    if (pack->sampler->bounded)
        sampler_domain(pack->sampler, PACK_SAMPLE(pack, t, pack->batch.x));
    batch_potential(&pack->batch, t, pack->batch.x, pack->U);
    add_kinetic(pack->batch.isa, pack, pack->rows[RECORD_ENERGY]);
}

void pack_measure_modified(struct pack *pack, double t)
{
    double *modified = pack->rows[RECORD_MODIFIED];
    if (pack->method->energy)
        pack->method->energy(pack->method->self, &pack->batch, t, modified);
    else
        memcpy(modified, pack->rows[RECORD_ENERGY], pack->batch.count * sizeof *modified);
}

LARMOR_KERNEL(find_poison, (struct pack * pack, bool *healthy), (pack, healthy))
{
    larmor_scalars *rows = pack->rows;
    const size_t count = pack->batch.count;
    double *poison = pack->poison;
    LARMOR_FOR_EACH (i, count) /* the energy stands for v as well */
        poison[i] = 0 * rows[RECORD_ENERGY][i] + 0 * rows[RECORD_MODIFIED][i] +
                    0 * rows[RECORD_X][i] + 0 * rows[RECORD_X + 1][i] + 0 * rows[RECORD_X + 2][i];
    for (size_t k = RECORD_STATE, width = pack->particles->width; k < width; k++)
        LARMOR_FOR_EACH (i, count)
            poison[i] += 0 * rows[k][i];

    double sums[LARMOR_LANES] = {0};
    larmor_marks marks[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        sums[i_lane] += poison[i];
        marks[i_lane] |= pack->marks[i];
    }
    bool any = false;
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        any |= sums[lane] != 0 || marks[lane];
    *healthy = !any;
}

bool pack_is_healthy(struct pack *pack)
{
    bool healthy = false;
    find_poison(pack->batch.isa, pack, &healthy);
    return healthy;
}

enum fate pack_diagnose(const struct pack *pack, size_t lane)
{
    if (pack->marks[lane] & LARMOR_MARK_OUTSIDE)
        return FATE_OUTSIDE;
    if (pack->marks[lane])
        return FATE_FAULT;
    return pack->poison[lane] == 0 ? FATE_ACTIVE : FATE_NOT_FINITE;
}
