/* Lists the quantities that a run must follow, and evaluates them for the lanes of a pack. */
#include "events/watch.h"

static uint32_t histories_of(const struct catalog *catalog, const struct quantity *quantity)
{
    struct subset subset = {.needs = 0};
    uint32_t bits = 0;
    catalog_select(catalog, quantity, &subset);
    for (size_t k = 0; k < catalog->kept_count; k++)
        bits |= (uint32_t)subset.has[catalog_index(catalog, catalog->kept[k])] << k;
    return bits;
}

static void add(struct watch *watch, enum watched_for use, size_t index, struct threshold threshold,
                double sign)
{
    if (!threshold.quantity)
        return;
    struct watched *watched = &watch->watched[watch->count++];
    watched->use = use;
    watched->index = index;
    watched->quantity = threshold.quantity;
    watched->value = threshold.value;
    watched->sign = sign;
    watched->kept = use == FOR_HISTORY ? watch->catalog->kept[index] : NULL;
    watched->histories =
        histories_of(watch->catalog, watched->kept ? watched->kept : threshold.quantity);
}

/* For a history, the quantity that is followed is its last operand, if it has any. The section's
 * sign makes it count crossings that rise forward in time, in a backward run too. */
static bool list_watched(struct watch *watch, double direction, struct arena *arena,
                         struct error *error)
{
    const struct catalog *catalog = watch->catalog;
    const struct stops *stops = &catalog->scenario->stops;
    size_t most = catalog->kept_count + 1;
    for (size_t k = 0; k < stops->count; k++)
        most += catalog->stop[k].quantity != NULL;
    watch->watched = arena_aligned(arena, most, sizeof *watch->watched, error);
    if (!watch->watched)
        return false;
    for (size_t k = 0; k < catalog->kept_count; k++) {
        const struct quantity *kept = catalog->kept[k];
        watch->has_extremes |= kept->origin == ORIGIN_EXTREME;
        if (!(kept->needs & NEEDS_HISTORY) || kept->origin == ORIGIN_FIRST ||
            kept->origin == ORIGIN_BEHIND)
            continue;
        const struct quantity *followed =
            kept->operands ? &catalog->all.quantity[kept->operand[kept->operands - 1]] : kept;
        add(watch, FOR_HISTORY, k, (struct threshold){followed, 0},
            kept->origin == ORIGIN_EXTREME ? kept->sign : 0);
    }
    watch->histories = watch->count;
    for (size_t k = 0; k < stops->count; k++)
        add(watch, FOR_STOP, k, catalog->stop[k], stops->stop[k].above ? 1 : -1);
    add(watch, FOR_SECTION, stops->count, catalog->section, -direction);
    return true;
}

static bool needs_direction(const struct catalog *catalog)
{
    for (size_t k = 0; k < catalog->all.count; k++)
        if (catalog->for_steps.has[k] && catalog->all.quantity[k].needs & NEEDS_MOTION &&
            !(catalog->all.quantity[k].properties & OF_SPEED))
            return true;
    return false;
}

struct watch *watch_new(const struct engine_plan *plan, struct particles *particles,
                        struct arena *arena, struct error *error)
{
    const struct catalog *catalog = particles->catalog;
    const unsigned needs = catalog->for_steps.needs;
    struct watch *watch = arena_aligned(arena, 1, sizeof *watch, error);
    if (!watch)
        return NULL;
    watch->catalog = catalog;
    watch->adaptive = plan_is_adaptive(plan);
    watch->needs_method = needs & NEEDS_METHOD || (needs & NEEDS_MOTION && !plan_knows_force(plan));
    watch->screens_by_energy = watch->needs_method && !(needs & NEEDS_METHOD) &&
                               plan->scenario->traced->has_gyration && plan_is_conservative(plan) &&
                               !plan_adds_force(plan) && !needs_direction(catalog);
    watch->evaluation = evaluation_new(catalog, plan->model, arena, error);
    watch->stepper = stepper_new(plan, particles, arena, error);
    watch->parts = pack_new(plan, particles, false, arena, error);
    return watch->evaluation && watch->stepper && watch->parts &&
                   list_watched(watch, span_direction(&plan->time), arena, error)
               ? watch
               : NULL;
}

void watch_take_lanes(struct watch *watch, const struct pack *pack, larmor_scalars *entries,
                      larmor_scalars *before)
{
    const struct catalog *catalog = watch->catalog;
    struct states *states = &watch->evaluation->states;
    const size_t count = states->count = pack->batch.count;
    const size_t size = count * sizeof(double);
    const unsigned needs = catalog->for_steps.needs;
    states->live = pack->live;
    for (size_t k = 0; k < (needs & NEEDS_MOTION ? 6U : 3U); k++)
        memcpy((larmor_scalars *)(k < 3 ? &states->x : &states->v) + k % 3, entries[RECORD_X + k],
               size);
    if (states->has_gyration) {
        memcpy(states->along, entries[RECORD_STATE + LARMOR_CENTER_ALONG], size);
        memcpy(states->across, entries[RECORD_STATE + LARMOR_CENTER_ACROSS], size);
    }
    if (needs & NEEDS_METHOD)
        memcpy(states->modified_energy, entries[RECORD_MODIFIED], size);
    for (size_t k = 0; k < catalog->kept_count; k++)
        memcpy(states->kept[k],
               (quantity_is_shown(catalog->kept[k]) ? entries
                                                    : before)[pack->particles->layout.kept + k],
               size);
    memcpy(states->mass, pack->mass, size);
    memcpy(states->charge, pack->field.charge_to_mass, size);
    if (needs & NEEDS_START_TIME)
        memcpy(states->start_time, pack->start_time, size);
    for (size_t i = 0; needs & NEEDS_ID && i < count; i++)
        states->id[i] = pack_id(pack, i < pack->live ? i : 0);
}

void watch_take_motion(struct watch *watch, size_t i, const struct pack *pack,
                       larmor_scalars *entries, size_t lane)
{
    const struct catalog *catalog = watch->catalog;
    struct states *states = &watch->evaluation->states;
    larmor_set(&states->v, i, larmor_get(pack_vectors(entries, RECORD_V), lane));
    states->modified_energy[i] = entries[RECORD_MODIFIED][lane];
    if (states->has_gyration) {
        states->along[i] = entries[RECORD_STATE + LARMOR_CENTER_ALONG][lane];
        states->across[i] = entries[RECORD_STATE + LARMOR_CENTER_ACROSS][lane];
    }
    for (size_t k = 0; k < catalog->kept_count; k++)
        if (quantity_is_shown(catalog->kept[k]))
            states->kept[k][i] = entries[pack->particles->layout.kept + k][lane];
}

void watch_take_lane(struct watch *watch, const struct pack *pack, larmor_scalars *entries,
                     size_t lane, size_t count)
{
    struct states *states = &watch->evaluation->states;
    states->live = states->count = count;
    for (size_t i = 0; i < count; i++) {
        states->id[i] = pack_id(pack, lane);
        states->mass[i] = pack->mass[lane];
        states->charge[i] = pack->field.charge_to_mass[lane];
        states->start_time[i] = pack->start_time[lane];
        larmor_set(&states->x, i, larmor_get(pack_vectors(entries, RECORD_X), lane));
        for (size_t k = 0; k < watch->catalog->kept_count; k++)
            states->kept[k][i] = entries[pack->particles->layout.kept + k][lane];
        watch_take_motion(watch, i, pack, entries, lane);
    }
}

/* Converts the states from a record's units (gamma v, q/m, energy per mass) to a row's. */
LARMOR_KERNEL(convert, (struct states * states, unsigned needs, double inverse_c2),
              (states, needs, inverse_c2))
{
    const size_t moving = needs & NEEDS_MOTION ? states->count : 0;
    LARMOR_FOR_EACH (i, states->has_gyration ? moving : 0) {
        states->along[i] *= states->charge[i] < 0 ? -1 : 1;
        states->gamma[i] =
            larmor_gamma(larmor_vec(states->along[i], states->across[i], 0), inverse_c2);
    }
    LARMOR_FOR_EACH (i, states->has_gyration || inverse_c2 > 0 ? 0 : moving)
        states->gamma[i] = 1;
    LARMOR_FOR_EACH (i, !states->has_gyration && inverse_c2 > 0 ? moving : 0) {
        states->gamma[i] = larmor_gamma(larmor_get(&states->v, i), inverse_c2);
        larmor_set(&states->v, i, larmor_scale(1 / states->gamma[i], larmor_get(&states->v, i)));
    }
    LARMOR_FOR_EACH (i, needs & NEEDS_SPECIES ? states->count : 0)
        states->charge[i] *= states->mass[i];
    LARMOR_FOR_EACH (i, needs & NEEDS_METHOD ? states->count : 0)
        states->modified_energy[i] *= states->mass[i];
}

void watch_evaluate(struct watch *watch, const struct pack *pack, bool fresh)
{
    const struct subset *subset = &watch->catalog->for_steps;
    watch->evaluation->states.own_times = true;
    convert(pack->batch.isa, &watch->evaluation->states, subset->needs, pack->batch.inverse_c2);
    evaluation_run(watch->evaluation, subset, fresh);
}
