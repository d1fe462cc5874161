/* Loads, saves and stores the lanes of a pack, and measures their energies. */
#include "stepping/pack.h"

#include "base/names.h"
#include "source/draw.h"
#include "stepping/forces.h"

#include <larmor/first_step.h>
#include <larmor/kernel.h>

#include <string.h>

static double tell_step(const larmor_batch *batch)
{
    struct pack *pack = (struct pack *)((char *)batch->core - offsetof(struct pack, field));
    pack->asked_for_step = true;
    return pack->particles->step;
}

struct pack *pack_new(const struct engine_plan *plan, struct particles *particles, bool plain,
                      struct arena *arena, struct error *error)
{
    const struct model *model = plan->model;
    const larmor_method *method = &plan->method->method;
    struct pack *pack = arena_aligned(arena, 1, sizeof *pack, error);
    larmor_scalars *entries =
        arena_aligned(arena, 2 * particles->layout.packed, sizeof *entries, error);
    void *scratch = arena_aligned(arena, 1, method->scratch_size, error);
    struct field_sum *sum = field_sum_of_model(model, arena, error);
    if (!pack || !entries || !scratch || !sum)
        return NULL;
    pack->batch = (larmor_batch){
        .isa = model->isa,
        .x = pack_vectors(entries, RECORD_X),
        .v = pack_vectors(entries, RECORD_V),
        .state = &entries[RECORD_STATE],
        .marks = pack->marks,
        .mass = pack->mass,
        .scratch = scratch,
        .origin = pack->origin,
        .pace = pack->pace,
        .inverse_c2 = scenario_inverse_c2(plan->scenario),
        .remainders =
            method->compensated ? pack_vectors(entries, particles->layout.remainders) : NULL,
    };
    for (size_t lane = 0; lane < LARMOR_BATCH; lane++)
        pack->pace[lane] = 1;
    pack->field.sum = sum;
    if (plan->scenario->stops.has_parts) {
        pack->field.shadowing = arena_aligned(arena, 1, sizeof *pack->field.shadowing, error);
        if (!pack->field.shadowing)
            return NULL;
        pack->field.shadowing->stops = &plan->scenario->stops;
    }
    pack->field.scaled = plan->scenario->particles.scaled;
    pack->field.start = plan->time.start;
    batch_field_attach(&pack->field, &pack->batch, plain);
    static const larmor_first_step first_step = {tell_step};
    pack->extensions[0] = (larmor_extension){LARMOR_FIRST_STEP, &first_step};
    pack->batch.extensions = pack->extensions;
    pack->method = method;
    pack->instance = plan->method;
    pack->model = model;
    pack->scenario = plan->scenario;
    pack->traced = plan->scenario->traced;
    pack->inverse_c2 = pack->traced->is_particle ? pack->batch.inverse_c2 : 0;
    pack->particles = particles;
    pack->entries = entries;
    pack->saved = entries + particles->layout.packed;
    return !model->has_forces ||
                   forces_attach(plan, pack_lanes(pack), &pack->extensions[1], arena, error)
               ? pack
               : NULL;
}

/* Copies a lane's values other than its entries and its clock. */
static void copy_rest(struct pack *pack, size_t to, const struct pack *from, size_t lane)
{
    pack->mass[to] = from->mass[lane];
    pack->start_time[to] = from->start_time[lane];
    pack->field.charge_to_mass[to] = from->field.charge_to_mass[lane];
    pack->field.any_neutral |= from->field.any_neutral;
    pack->kinetic[to] = from->kinetic[lane];
    pack->U[to] = from->U[lane];
    pack->active_index[to] = from->active_index[lane];
    pack->stored[to] = false;
}

static void copy_lane(struct pack *pack, size_t to, const struct pack *from,
                      larmor_scalars *entries, size_t lane)
{
    for (size_t k = 0; k < pack->particles->layout.packed; k++)
        pack->entries[k][to] = (k < RECORD_ENERGY ? from->entries : entries)[k][lane];
    copy_rest(pack, to, from, lane);
}

/* Clears the marks, and whatever the method has cached about the lanes. */
static void forget(struct pack *pack)
{
    memset(pack->marks, 0, sizeof pack->marks);
    memset(pack->batch.scratch, 0, pack->method->scratch_size);
}

/* This and pack_borrow_all copy array by array. Going lane by lane is slow, since all the entries
 * of one lane map to the same few sets of the cache. */
void pack_repeat_first(struct pack *pack)
{
    const size_t live = pack->live;
    const size_t count = pack->batch.count;
    for (size_t k = 0, end = live < count ? pack->particles->layout.packed : 0; k < end; k++)
        for (size_t lane = live; lane < count; lane++)
            pack->entries[k][lane] = pack->entries[k][0];
    for (size_t lane = live; lane < count; lane++) {
        copy_rest(pack, lane, pack, 0);
        pack->origin[lane] = pack->origin[0];
        pack->pace[lane] = pack->pace[0];
    }
}

void pack_pad(struct pack *pack)
{
    pack->batch.count = padded_count(pack->live);
    pack->batch.one_particle =
        pack->live == 1 && !pack->field.sum->timed && !pack->field.sum->pieced;
    pack_repeat_first(pack);
    forget(pack);
}

void pack_append(struct pack *pack, size_t first, size_t count)
{
    const size_t width = pack->particles->layout.packed;
    for (size_t active_index = first; active_index < first + count; active_index++) {
        const size_t lane = pack->live++;
        pack->active_index[lane] = active_index;
        pack->stored[lane] = false;
        const double *record = particles_record(pack->particles, pack_index(pack, lane));
        for (size_t k = 0; k < width; k++)
            pack->entries[k][lane] = record[k];
        const uint64_t id = pack_id(pack, lane);
        const struct species species = groups_species(&pack->scenario->particles, id);
        pack->mass[lane] = species.mass;
        pack->field.charge_to_mass[lane] = species.charge / species.mass;
        pack->field.any_neutral |= species.charge == 0;
        pack->start_time[lane] = draw_start_time(pack->scenario, id);
    }
}

void pack_load(struct pack *pack, size_t first, size_t count)
{
    pack->live = 0;
    pack_append(pack, first, count);
    pack_pad(pack);
}

void pack_borrow(struct pack *pack, const struct pack *from, larmor_scalars *entries, size_t lane)
{
    copy_lane(pack, pack->live++, from, entries, lane);
}

void pack_borrow_all(struct pack *pack, const struct pack *from, larmor_scalars *entries)
{
    pack->live = from->live;
    for (size_t k = 0; k < pack->particles->layout.packed; k++)
        memcpy(pack->entries[k], (k < RECORD_ENERGY ? from->entries : entries)[k],
               pack->live * sizeof(double));
    for (size_t lane = 0; lane < pack->live; lane++)
        copy_rest(pack, lane, from, lane);
}

void pack_store(struct pack *pack, size_t lane, double t, enum fate fate)
{
    const size_t index = pack_index(pack, lane);
    double *record = particles_record(pack->particles, index);
    for (size_t k = 0; k < pack->particles->layout.packed; k++)
        record[k] = pack->entries[k][lane];
    record[RECORD_T] = t;
    pack->particles->fates[index] = (uint8_t)fate;
    pack->stored[lane] = true;
}

void pack_compact(struct pack *pack)
{
    for (size_t lane = pack->live; lane-- > 0;)
        if (pack->stored[lane])
            copy_lane(pack, lane, pack, pack->entries, --pack->live);
}

LARMOR_KERNEL(copy_moving, (const struct pack *pack, larmor_scalars *from, larmor_scalars *to),
              (pack, from, to))
{
    for (size_t k = RECORD_ENERGY, width = pack->particles->layout.packed; k < width; k++)
        LARMOR_FOR_EACH (i, pack->batch.count)
            to[k][i] = from[k][i];
}

void pack_save(struct pack *pack)
{
    copy_moving(pack->batch.isa, pack, pack->entries, pack->saved);
}

void pack_restore(struct pack *pack)
{
    copy_moving(pack->batch.isa, pack, pack->saved, pack->entries);
    forget(pack);
}

void pack_restore_lane(struct pack *pack, size_t lane)
{
    for (size_t k = RECORD_ENERGY; k < pack->particles->layout.packed; k++)
        pack->entries[k][lane] = pack->saved[k][lane];
    pack->kinetic[lane] = pack->U[lane] = 0; /* they belonged to the dropped state */
}

void pack_continue_field(struct pack *pack, bool continued)
{
    pack->field.anchor = continued && (pack->field.sum->bounded || pack->field.shadowing)
                             ? pack_vectors(pack->saved, RECORD_X)
                             : NULL;
}

/* As larmor_kinetic_energy, but with no root unless the run is relativistic. */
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

LARMOR_INLINE larmor_vec3 center_momentum(larmor_scalars *entries, size_t i)
{
    return larmor_vec(entries[RECORD_STATE + LARMOR_CENTER_ALONG][i],
                      entries[RECORD_STATE + LARMOR_CENTER_ACROSS][i], 0);
}

/* The same for guiding centres and field lines. The term 0 * v makes the energy NaN where v is not
 * finite, which find_poison relies on. */
LARMOR_KERNEL(add_traced_kinetic, (struct pack * pack, double *energy), (pack, energy))
{
    const larmor_vectors *v = pack->batch.v;
    const double inverse_c2 = pack->batch.inverse_c2;
    const bool lines = !pack->traced->has_particle;
    LARMOR_FOR_EACH (i, lines ? pack->batch.count : 0)
        pack->kinetic[i] = pack->U[i] = 0;
    LARMOR_FOR_EACH (i, lines ? 0 : pack->batch.count) {
        const larmor_vec3 u = center_momentum(pack->entries, i);
        pack->kinetic[i] = larmor_kinetic_energy(u, inverse_c2);
    }
    LARMOR_FOR_EACH (i, pack->batch.count)
        energy[i] = pack->kinetic[i] + pack->U[i] + 0 * (v->x[i] + v->y[i] + v->z[i]);
}

void pack_add_kinetic(struct pack *pack)
{
    if (!pack->traced->is_particle)
        add_traced_kinetic(pack->batch.isa, pack, pack->entries[RECORD_ENERGY]);
    else
        add_kinetic(pack->batch.isa, pack, pack->entries[RECORD_ENERGY]);
}

void pack_measure_physical(struct pack *pack, double t)
{
    batch_field_mark(&pack->batch, t, pack->batch.x);
    if (pack->traced->has_particle)
        pack->batch.potential(&pack->batch, t, pack->batch.x, pack->U);
    pack_add_kinetic(pack);
}

/* A lane's count of this name, summed over the interactions that have one. */
static double count_of(const struct pack *pack, const char *name, size_t lane)
{
    const struct layout *layout = &pack->particles->layout;
    double sum = 0;
    for (size_t k = 0; k < layout->interactions; k++) {
        const char *const *counts = pack->model->interactions[k]->interaction.counts;
        for (size_t n = 0; layout->kick[k] && counts && counts[n]; n++)
            sum += counts[n] == name || name_equal(counts[n], name)
                       ? pack->entries[layout->kick[k] + KICK_ENTRIES + n][lane]
                       : 0;
    }
    return sum;
}

void pack_show_tallies(struct pack *pack, size_t lane)
{
    const struct catalog *catalog = pack->particles->catalog;
    const struct layout *layout = &pack->particles->layout;
    for (size_t k = 0; k < catalog->kept_count; k++)
        if (catalog->kept[k]->origin == ORIGIN_TALLY)
            pack->entries[layout->kept + k][lane] =
                catalog->kept[k]->which
                    ? count_of(pack, catalog->kept[k]->name, lane)
                    : pack->mass[lane] *
                          layout_work(layout, (const double *)pack->entries + lane, LARMOR_BATCH);
}

static inline void measure_modified(struct pack *pack, double t)
{
    double *modified = pack->entries[RECORD_MODIFIED];
    if (pack->method->energy)
        pack->method->energy(pack->method->self, &pack->batch, t, modified);
    else
        memcpy(modified, pack->entries[RECORD_ENERGY], pack->batch.count * sizeof *modified);
}

__attribute__((noinline)) static void measure_with_shown(struct pack *pack, double t)
{
    const struct catalog *catalog = pack->particles->catalog;
    measure_modified(pack, t);
    for (size_t k = 0; k < catalog->kept_count; k++)
        if (catalog->kept[k]->origin == ORIGIN_METHOD)
            catalog->method->value(catalog->method->self, &pack->batch, t, catalog->kept[k]->which,
                                   pack->entries[pack->particles->layout.kept + k]);
    for (size_t lane = 0; pack->model->has_forces && lane < pack->batch.count; lane++)
        pack_show_tallies(pack, lane);
}

void pack_measure_modified(struct pack *pack, double t)
{
    if (pack->particles->catalog->kept_count)
        measure_with_shown(pack, t);
    else
        measure_modified(pack, t);
}

/* 0 times a value is 0 if the value is finite, and NaN otherwise. */
LARMOR_KERNEL(find_poison, (struct pack * pack, bool *healthy), (pack, healthy))
{
    larmor_scalars *entries = pack->entries;
    const size_t count = pack->batch.count;
    double *poison = pack->poison;
    LARMOR_FOR_EACH (i, count) /* the energy is finite only if v is */
        poison[i] = 0 * entries[RECORD_ENERGY][i] + 0 * entries[RECORD_MODIFIED][i] +
                    0 * entries[RECORD_X][i] + 0 * entries[RECORD_X + 1][i] +
                    0 * entries[RECORD_X + 2][i];
    for (size_t k = RECORD_STATE, end = pack->particles->layout.control; k < end; k++)
        LARMOR_FOR_EACH (i, count)
            poison[i] += 0 * entries[k][i];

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
        return pack->marks[lane] & MARK_FORCE ? FATE_FORCE : FATE_FAULT;
    return pack->poison[lane] == 0 ? FATE_ACTIVE : FATE_NOT_FINITE;
}
