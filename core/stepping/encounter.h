/* Presents some lanes of a pack to an interaction, as its larmor_bodies. */
#ifndef STEPPING_ENCOUNTER_H
#define STEPPING_ENCOUNTER_H

#include "quantity/evaluation.h"
#include "stepping/particles.h"

/* Pointers into a pack, for what an interaction may read but a larmor_batch lacks. */
struct lanes {
    const struct particles *particles;
    larmor_scalars *entries;
    const size_t *active_index, *live;
    const double *start_time;
};

/* The arrays behind `bodies`. The owner fills in these arrays, `bodies.count`, and in `lane` the
 * pack's lane that each body stands for. */
struct encounter {
    larmor_vectors x, u;
    larmor_scalars t, mass, charge, duration;
    larmor_scalars readings[LARMOR_MOST_READINGS];
    size_t lane[LARMOR_BATCH];
    larmor_bodies bodies;
    const struct model *model;
    struct evaluation *evaluation;
};

/* `encounter` must be zeroed. */
bool encounter_init(struct encounter *encounter, const struct engine_plan *plan,
                    const struct catalog *catalog, struct arena *arena, struct error *error);
/* Evaluates the quantities that interaction k has asked to read, into `readings`. */
void encounter_read(struct encounter *encounter, const struct lanes *lanes, size_t k);

#endif
