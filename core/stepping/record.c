/* Lays out a run's records, and fills them from stored ones. */
#include "stepping/record.h"

#include "loader/interactions.h"

#include <math.h>
#include <string.h>

/* The slots that an older record may lack. */
#define REMAINDERS "remainders"
#define TRIAL_IMPULSE "trial_kick"
#define TROUGH "least_kinetic_energy"
#define PEAK "most_kinetic_energy"
#define STOP "stop"

size_t layout_add(struct layout *layout, const char *name, size_t width)
{
    const size_t at = layout->width;
    if (width)
        layout->slot[layout->count++] = (struct slot){name, at, width};
    layout->width += width;
    return at;
}

static bool add_interactions(struct layout *layout, const struct engine_plan *plan,
                             struct arena *arena, struct error *error)
{
    const struct model *model = plan->model;
    layout->interactions = model->interaction_count;
    layout->work[0] = model->has_forces ? RECORD_STATE + plan->method->work_entry : 0;
    layout->pushed =
        model->has_forces && plan_is_adaptive(plan) ? layout_add(layout, "pushed", 1) : 0;
    layout->work[1] = plan_has_kicks(plan) ? layout_add(layout, "work_of_kicks", 1) : 0;
    layout->stretch = model->stretching && plan_has_kicks(plan) && plan_is_adaptive(plan)
                          ? layout_add(layout, "stretch", STRETCH_ENTRIES)
                          : 0;
    for (size_t k = 0; plan_has_kicks(plan) && k < model->interaction_count; k++) {
        const larmor_interaction *one = &model->interactions[k]->interaction;
        const char *name = arena_format(arena, error, "kick.%zu", k);
        if (!name)
            return false;
        layout->kick[k] =
            one->kick ? layout_add(layout, name, KICK_ENTRIES + texts_count(one->counts)) : 0;
    }
    return true;
}

bool layout_make(struct layout *layout, const struct engine_plan *plan,
                 const struct catalog *catalog, struct arena *arena, struct error *error)
{
    const larmor_method *method = &plan->method->method;
    const bool adaptive = plan_is_adaptive(plan);
    *layout = (struct layout){.width = 0};
    (void)layout_add(layout, "start_energy", 1);
    (void)layout_add(layout, "energy_scale", 1);
    (void)layout_add(layout, "t", 1);
    (void)layout_add(layout, "energy", 1);
    (void)layout_add(layout, "modified_energy", 1);
    (void)layout_add(layout, "x", 3);
    (void)layout_add(layout, "v", 3);
    (void)layout_add(layout, "method", method->state_count);
    layout->remainders = layout_add(layout, REMAINDERS, method->compensated ? 6 : 0);
    layout->control = layout_add(layout, "step_control", adaptive ? CONTROL_ENTRIES : 0);
    layout->trial_impulse = layout_add(layout, TRIAL_IMPULSE, adaptive);
    layout->trough = layout_add(layout, TROUGH, 1);
    layout->peak = layout_add(layout, PEAK, 1);
    layout->stop = layout_add(layout, STOP, catalog->scenario->stops.count > 0);
    if (!add_interactions(layout, plan, arena, error))
        return false;
    layout->kept = layout->width;
    for (size_t k = 0; k < catalog->kept_count; k++) {
        const char *name = arena_format(arena, error, "kept.%s", catalog->kept[k]->name);
        if (!name)
            return false;
        (void)layout_add(layout, name, 1);
    }
    layout->packed = layout->width;
    (void)layout_add(layout, "time_spent",
                     plan_sums_time(plan) ? DWELL_STATE + layout->packed - RECORD_ENERGY : 0);
    return true;
}

static const struct slot *find_slot(const struct layout *layout, const char *name)
{
    for (size_t k = 0; k < layout->count; k++)
        if (strcmp(layout->slot[k].name, name) == 0)
            return &layout->slot[k];
    return NULL;
}

static bool starts_from_zero(const char *name)
{
    return strcmp(name, REMAINDERS) == 0 || strcmp(name, TRIAL_IMPULSE) == 0;
}

static bool has_default(const char *name)
{
    return starts_from_zero(name) || strcmp(name, TROUGH) == 0 || strcmp(name, PEAK) == 0 ||
           strcmp(name, STOP) == 0;
}

const struct slot *conversion_make(struct conversion *conversion, const struct layout *layout,
                                   const struct layout *stored)
{
    conversion->layout = layout;
    conversion->stored_width = stored->width;
    for (size_t k = 0; k < layout->count; k++) {
        const struct slot *slot = &layout->slot[k];
        const struct slot *source = find_slot(stored, slot->name);
        if (source ? source->width != slot->width : !has_default(slot->name))
            return slot;
        conversion->from[k] = source ? source->at : SIZE_MAX;
    }
    return find_slot(layout, "method") ? NULL : find_slot(stored, "method");
}

/* The largest kinetic energy defaults to RECORD_LARGEST, which is an upper bound on it. */
void conversion_apply(const struct conversion *conversion, const double *stored, double *record)
{
    const struct layout *layout = conversion->layout;
    for (size_t k = 0; k < layout->count; k++) {
        const struct slot *slot = &layout->slot[k];
        const size_t size = slot->width * sizeof *record;
        if (conversion->from[k] != SIZE_MAX)
            memcpy(record + slot->at, stored + conversion->from[k], size);
        else if (starts_from_zero(slot->name))
            memset(record + slot->at, 0, size);
        else
            record[slot->at] = slot->at == layout->peak ? record[RECORD_LARGEST] : (double)NAN;
    }
}
