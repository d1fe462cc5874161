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
    const struct memory_table *memory; /* NULL for a true file */
};

/* As in <larmor/memo.h>. */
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
    const struct instance
        *stretching; /* the interaction that asks for the least `stretch`, or NULL */
    larmor_stretch stretch;
    bool altered; /* as in <larmor/uncertainty.h> */
    bool clashed; /* making one field has changed another */
    larmor_isa isa;
    uint32_t traits; /* what the run asks of a method */
    const struct instance *method;
    larmor_uncertainty uncertainty;   /* the largest that a field owns up to */
    const struct instance *uncertain; /* that field, or NULL */
    struct model_file *files;         /* that the plugins read */

    /* For a sweep. */
    struct arena lasting; /* has the files and the memos */
    struct memo *memos;
    bool renewed;        /* it is past its first run */
    uint64_t swept_uses; /* how often a plugin has been given a swept constant */
    uint64_t labours; /* how often one that does not last has had a file, or worked in parallel */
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
    bool edged = false;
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

/* The shortest that a field asks for, or infinity. */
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

void model_free(struct model *model);
/* Frees all but the fields that a sweep leaves as they are, which model_create then uses again. */
void model_renew(struct model *model);
/* False once a function of the program's own has failed. The field is NaN from then on. */
bool model_is_sound(const struct model *model, struct error *error);

#endif
