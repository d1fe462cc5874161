/* Evaluates the quantities that an interaction reads, for the bodies that it acts on. */
#include "stepping/encounter.h"

bool encounter_init(struct encounter *encounter, const struct engine_plan *plan,
                    const struct catalog *catalog, struct arena *arena, struct error *error)
{
    larmor_bodies *bodies = &encounter->bodies;
    encounter->model = plan->model;
    encounter->evaluation = evaluation_new(catalog, plan->model, arena, error);
    if (!encounter->evaluation)
        return false;
    *bodies = encounter->evaluation->bodies;
    bodies->inverse_c2 = scenario_inverse_c2(plan->scenario);
    bodies->x = &encounter->x;
    bodies->u = &encounter->u;
    bodies->t = encounter->t;
    bodies->mass = encounter->mass;
    bodies->charge = encounter->charge;
    bodies->duration = encounter->duration;
    bodies->readings = (const larmor_scalars *)encounter->readings;
    return true;
}

LARMOR_KERNEL(take_motion, (const struct encounter *encounter, struct states *states),
              (encounter, states))
{
    const double inverse_c2 = encounter->bodies.inverse_c2;
    LARMOR_FOR_EACH (i, states->count) {
        larmor_set(&states->x, i, larmor_get(&encounter->x, i));
        larmor_set(&states->v, i, larmor_get(&encounter->u, i));
        states->t[i] = encounter->t[i];
        states->mass[i] = encounter->mass[i];
        states->charge[i] = encounter->charge[i];
        states->gamma[i] = 1;
    }
    LARMOR_FOR_EACH (i, inverse_c2 > 0 ? states->count : 0) {
        states->gamma[i] = larmor_gamma(larmor_get(&states->v, i), inverse_c2);
        larmor_set(&states->v, i, larmor_scale(1 / states->gamma[i], larmor_get(&states->v, i)));
    }
}

void encounter_read(struct encounter *encounter, const struct lanes *lanes, size_t k)
{
    const size_t wanted = encounter->model->interactions[k]->reading_count;
    if (!wanted)
        return;
    const struct particles *particles = lanes->particles;
    const struct readings *readings = &particles->catalog->readings[k];
    struct states *states = &encounter->evaluation->states;
    const bool own = states->has_gyration ||
                     readings->subset.needs & (NEEDS_ID | NEEDS_START_TIME | NEEDS_HISTORY);
    states->live = states->count = encounter->bodies.count;
    states->own_times = true;
    take_motion(encounter->bodies.isa, encounter, states);
    for (size_t i = 0; own && i < states->count; i++) {
        const size_t lane = encounter->lane[i] < *lanes->live ? encounter->lane[i] : 0;
        states->id[i] = particles_id(particles, particles->active[lanes->active_index[lane]]);
        states->start_time[i] = lanes->start_time[lane];
        for (size_t n = 0; n < particles->catalog->kept_count; n++)
            states->kept[n][i] = lanes->entries[particles->layout.kept + n][lane];
        if (!states->has_gyration)
            continue;
        states->along[i] = encounter->u.x[i];
        states->across[i] = encounter->u.y[i];
        larmor_set(&states->v, i,
                   larmor_get((const larmor_vectors *)lanes->entries[RECORD_V], lane));
    }
    evaluation_run(encounter->evaluation, &readings->subset, false);
    for (size_t n = 0; n < wanted; n++)
        memcpy(encounter->readings[n], encounter->evaluation->values[readings->index[n]],
               states->count * sizeof(double));
}
