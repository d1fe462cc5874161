/* A scenario's fields, interactions and method, created from their plugins. */
#ifndef LOADER_MODEL_H
#define LOADER_MODEL_H

#include "base/bounds.h"
#include "loader/instance.h"
#include "scenario/scenario.h"

#include <larmor/stretch.h>
#include <larmor/uncertainty.h>

struct model_file {
    struct model_file *next;
    const char *path;
    const struct memory_table *memory; /* NULL for a file on disk */
};

/* A result that a plugin has kept through <larmor/memo.h>. */
struct memo {
    struct memo *next;
    const larmor_plugin *plugin;
    uint64_t key;
    const void *data;
};

struct model {
    struct arena arena;
    struct instance *instances;
    const struct instance **fields; /* the field is their sum */
    size_t field_count;
    const char *field_resolved;
    const struct instance *interactions[LIMIT_INTERACTIONS];
    size_t interaction_count;
    const char *interactions_resolved; /* NULL for none */
    bool has_forces, has_kicks;
    const struct instance *force_edges; /* a field with only the forces' pieces, or NULL */
    const struct instance
        *stretching; /* The interaction that asks for the smallest `stretch`, or NULL. */
    larmor_stretch stretch;
    bool altered; /* its fields are in the altered form of <larmor/uncertainty.h> */
    bool clashed; /* creating one field has changed the values of another */
    larmor_isa isa;
    uint32_t traits; /* what the run asks of a method */
    const struct instance *method;
    larmor_uncertainty uncertainty;   /* the largest that any field states */
    const struct instance *uncertain; /* that field, or NULL */
    struct model_file *files;         /* that the plugins read */

    /* For a sweep. */
    struct arena lasting; /* outlasts the runs, and holds the files and the memos */
    struct memo *memos;
    bool renewed;        /* it is past its first run */
    uint64_t swept_uses; /* how often a plugin has been given a swept constant */
    /* How often a plugin that must be created again for each run has been given a file, or has
     * worked in parallel. If any has, creation is likely to be slow. */
    uint64_t labours;
};

/* Whether motion in its field alone keeps the energy. */
static inline bool model_is_conservative(const struct model *model)
{
    return !(model->traits & (LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL));
}

static inline const char *model_start_warning(const struct model *model, const double *x)
{
    return fields_start_warning(model->fields, model->field_count, x);
}

static inline bool model_has_electric(const struct model *model)
{
    bool electric = false;
    for (size_t k = 0; k < model->field_count; k++)
        electric |= model->fields[k]->field.electric != NULL;
    return electric;
}

static inline bool model_has_magnetic(const struct model *model)
{
    bool magnetic = false;
    for (size_t k = 0; k < model->field_count; k++)
        magnetic |= model->fields[k]->field.magnetic != NULL;
    return magnetic;
}

static inline bool model_is_bounded(const struct model *model)
{
    bool bounded = false;
    for (size_t k = 0; k < model->field_count; k++)
        bounded |= model->fields[k]->field.domain != NULL;
    return bounded;
}

static inline bool model_has_edges(const struct model *model)
{
    bool edged = model->force_edges;
    for (size_t k = 0; k < model->field_count; k++)
        edged |= model->fields[k]->field.piece != NULL;
    return edged;
}

static inline bool model_is_interpolated(const struct model *model)
{
    bool interpolated = false;
    for (size_t k = 0; k < model->field_count; k++)
        interpolated |= model->fields[k]->field.interpolated;
    return interpolated;
}

/* The shortest window of time that any field has given to `keep_together`, or infinity. */
static inline double model_window(const struct model *model)
{
    double window = HUGE_VAL;
    for (const struct instance *instance = model->instances; instance; instance = instance->next)
        window = instance->window > 0 ? fmin(window, instance->window) : window;
    return window;
}

/* What is needed to create a plugin for a model. */
struct model_builder {
    struct model *model;
    struct loader *loader;
    const struct scenario *scenario;
    const struct notifier *notifier;
    struct error *error;
    int threads;                    /* 0 for the default */
    const atomic_bool *interrupted; /* or NULL */
    const double *instant; /* the one time at which the field is wanted, or NULL for the run's */
};

/* NULL if no field has a scalar of this name, or if the model is NULL. */
const larmor_named_scalar *model_find_scalar(const struct model *model, const char *name);
void model_free(struct model *model);
/* Frees all but the fields that a sweep leaves as they are, which model_create then uses again. */
void model_renew(struct model *model);
/* False once a function that was given to larmor_context_add_field has failed. The field is NaN
 * from then on. */
bool model_is_sound(const struct model *model, struct error *error);

#endif
