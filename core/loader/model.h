/* A scenario's fields and method, created from their plugins. */
#ifndef LOADER_MODEL_H
#define LOADER_MODEL_H

#include "loader/loader.h"
#include "scenario/scenario.h"

struct instance {
    struct instance *next; /* the one created before it */
    const larmor_plugin *plugin;
    struct place place;
    const char *resolved; /* as YAML, with defaults filled in */
    const char *essence;  /* the same without what is at its default, and without files */
    larmor_field field;   /* the one that matches the plugin's kind is filled in */
    larmor_method method;
};

struct model_file {
    struct model_file *next;
    const char *path;
    const struct memory_table *memory; /* NULL for a true file */
};

struct model {
    struct arena arena;
    struct instance *instances;
    const struct instance **fields; /* the field is their sum */
    size_t field_count;
    const char *field_resolved;
    larmor_isa isa;
    uint32_t traits; /* what the run asks of a method */
    const struct instance *method;
    struct model_file *files; /* that the plugins read */
};

/* Whether the true motion keeps its energy. */
static inline bool model_is_conservative(const struct model *model)
{
    return !(model->traits & (LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL));
}

/* What the first field that doubts this place says, or NULL. */
static inline const char *fields_doubt_of_place(const struct instance *const *fields, size_t count,
                                                const double *x)
{
    const char *doubt = NULL;
    for (size_t k = 0; !doubt && k < count; k++) {
        const larmor_field *field = &fields[k]->field;
        doubt = field->doubt_start ? field->doubt_start(field->self, x) : NULL;
    }
    return doubt;
}

static inline const char *model_doubt_of_place(const struct model *model, const double *x)
{
    return fields_doubt_of_place(model->fields, model->field_count, x);
}

static inline void fields_outline(const struct instance *const *fields, size_t count,
                                  const larmor_pen *pen)
{
    for (size_t k = 0; k < count; k++)
        if (fields[k]->field.outline)
            fields[k]->field.outline(fields[k]->field.self, pen);
}

/* The first field that has a B but no vector potential, or NULL. */
static inline const struct instance *fields_lacking_A(const struct instance *const *fields,
                                                      size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (fields[k]->field.magnetic && !fields[k]->field.vector_potential)
            return fields[k];
    return NULL;
}

/* The first field that has a scalar of this name, and its row there; NULL if none has. */
const larmor_field *fields_find_scalar(const struct instance *const *fields, size_t count,
                                       const char *name, size_t *which);
/* The box round all the fields. False if one has no bounds. */
bool fields_find_bounds(const struct instance *const *fields, size_t count, larmor_box *box);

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

static inline bool model_is_interpolated(const struct model *model)
{
    bool interpolated = false;
    for (size_t k = 0; k < model->field_count; k++)
        interpolated |= model->fields[k]->field.interpolated;
    return interpolated;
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
};

/* Creates the fields, and the method if the scenario has one. Free the model in any case. */
bool model_create(const struct model_builder *builder);
/* Creates another method for the same fields, and checks that it can honour the run. */
const struct instance *model_add_method(const struct model_builder *builder,
                                        const struct node *spec);
/* Creates the first method that a plugin offers for reference solutions and that suits the run. */
const struct instance *model_add_reference(const struct model_builder *builder);
/* The same for a tolerance, with no message. NULL if there is none. */
const struct instance *model_add_adaptive_reference(const struct model_builder *builder);
/* Of its dimension, or NULL. */
const char *model_unit_of(const struct model *model, const struct column *column);
void model_free(struct model *model);

/* One field, or a list of them. */
struct field_list {
    const struct instance **field;
    size_t count;
    const char *resolved, *essence; /* as in an instance */
};

bool model_create_fields(const struct model_builder *builder, const struct node *node, int depth,
                         struct field_list *list);

/* `spec` is a bare name or a map. `depth` counts the plugins around it. */
const struct instance *instance_create(const struct model_builder *builder, const struct node *spec,
                                       larmor_kind kind, int depth);

#endif
