/* The particles and the power that land on each element of the walls. */
#ifndef RESULTS_LOADS_H
#define RESULTS_LOADS_H

#include "engine/engine.h"
#include "results/pile.h"
#include "results/walls.h"

enum load {
    LOAD_AREA,
    LOAD_COUNT,
    LOAD_WEIGHT,
    LOAD_POWER,
    LOAD_PARTICLE_FLUX,
    LOAD_PARTICLE_FLUX_ERROR,
    LOAD_POWER_FLUX,
    LOAD_POWER_FLUX_ERROR,
    LOADS
};

extern const char *const load_names[LOADS];

struct loads {
    struct loaded_walls walls;
    struct pile sums; /* a row for each element, in each run of a sweep */
    double particles; /* of one run */
};

/* `loads` must be zeroed. */
bool loads_create(struct loads *loads, const struct engine *engine, struct arena *arena,
                  struct error *error);
/* Adds the loads of a finished engine, on rank 0. It is collective. */
bool loads_take(struct loads *loads, const struct engine *engine, struct error *error);
/* Computes the LOADS values for one row of `sums`. */
void loads_read(const struct loads *loads, size_t row, double *values);

#endif
