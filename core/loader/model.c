/* Finds a model's named scalars, destroys its instances, and asks whether any has failed. */
#include "loader/model.h"

const larmor_named_scalar *model_find_scalar(const struct model *model, const char *name)
{
    size_t which = 0;
    const larmor_field *field =
        model ? fields_find_scalar(model->fields, model->field_count, name, &which) : NULL;
    return field ? &field->named_scalars[which] : NULL;
}

/* The list has the newest instance first, so a wrapper is destroyed before its base. */
void model_renew(struct model *model)
{
    for (struct instance **link = &model->instances; *link;) {
        struct instance *instance = *link;
        if (instance->lasts) {
            link = &instance->next;
            continue;
        }
        if (instance->field.destroy)
            instance->field.destroy(instance->field.self);
        if (instance->method.destroy)
            instance->method.destroy(instance->method.self);
        if (instance->interaction.destroy)
            instance->interaction.destroy(instance->interaction.self);
        *link = instance->next;
        struct arena own = instance->arena;
        arena_free(&own);
    }
    arena_free(&model->arena);
    *model = (struct model){.instances = model->instances,
                            .files = model->files,
                            .lasting = model->lasting,
                            .memos = model->memos,
                            .renewed = true};
}

void model_free(struct model *model)
{
    for (struct instance *instance = model->instances; instance; instance = instance->next)
        instance->lasts = false;
    model_renew(model);
    arena_free(&model->lasting);
    *model = (struct model){0};
}

bool model_is_sound(const struct model *model, struct error *error)
{
    for (const struct instance *instance = model->instances; instance; instance = instance->next) {
        if (instance->failed && *instance->failed) {
            error_set(error, LARMOR_FAILED, instance->place,
                      "a function of the field %s has failed; mend it, and use a new context",
                      instance->plugin->name);
            return false;
        }
    }
    return true;
}
