/* What an engine is to do. It is constant, and every part of the engine may read it. */
#ifndef STEPPING_PLAN_H
#define STEPPING_PLAN_H

#include "base/cluster.h"
#include "loader/model.h"
#include "quantity/row.h"

#include <larmor/kernel.h>

struct engine_plan {
    const struct scenario *scenario;
    const struct model *model;
    const struct instance *method;
    const struct notifier *notifier;
    struct time_span time; /* the scenario's, or that with another step or tolerance */
    bool sampled;          /* rows are wanted for the scenario's trajectory */
    bool summed;           /* the scenario's histograms are wanted */
    int threads;           /* 0 for the default */
    /* Or NULL; with one, every rank must create and advance the engine together. */
    const struct cluster *cluster;
    bool estimated; /* the error estimate will warn about the step, so the engine need not */
    /* NULL, or a flag that aborts the drawing of starts and the tracing of field lines backward. */
    const atomic_bool *interrupted;

    /* The rest is for tracing some of the particles again. */
    const uint64_t *ids; /* NULL for all */
    size_t count;
    /* NULL, or an offset for each particle's starting v; for a field line, its x. */
    const larmor_vec3 *nudges;
    /* NULL, or a row for each of `ids`, to start from in place of its source. */
    const struct row *starts;
    double lifetime; /* with `starts`: the mean length of the orbits that they are taken from */
    bool unkicked;   /* the kicks are left out */
    bool is_behind;  /* this engine traces another's field lines in the opposite direction */
    bool unwatched;  /* the energy errors are not needed, so they need not be monitored */
};

static inline bool plan_is_adaptive(const struct engine_plan *plan)
{
    return plan->time.tolerance > 0;
}

/* The number of particles with which this rank begins. */
static inline size_t plan_even_share(const struct engine_plan *plan)
{
    if (plan->ids)
        return plan->count;
    const uint64_t total = plan->scenario->particles.particles;
    const int rank = cluster_rank(plan->cluster);
    const uint64_t share =
        cluster_first(plan->cluster, rank + 1, total) - cluster_first(plan->cluster, rank, total);
    return share < SIZE_MAX ? (size_t)share : SIZE_MAX;
}

static inline bool plan_sums_time(const struct engine_plan *plan)
{
    return plan->summed && !plan->ids && plan->scenario->output.sums_time;
}

static inline bool plan_has_kicks(const struct engine_plan *plan)
{
    return plan->model->has_kicks && !plan->unkicked;
}

/* Whether there is a force beside that of the field. */
static inline bool plan_adds_force(const struct engine_plan *plan)
{
    return plan->method->method.adds_force || plan->model->has_forces;
}

/* Whether the state within a step can be interpolated with the accelerations that E and B give at
 * its ends. If not, the method itself must take a part of the step. */
static inline bool plan_knows_force(const struct engine_plan *plan)
{
    return plan->scenario->traced->is_particle && !plan_adds_force(plan) && !plan->method->shows;
}

/* Whether the exact motion conserves the energy minus the work of any interactions. */
static inline bool plan_is_conservative(const struct engine_plan *plan)
{
    return model_is_conservative(plan->model) && !plan->method->method.adds_force;
}

#endif
