/* A column's unit in a model, and the model's end. */
#include "loader/model.h"

const char *model_unit_of(const struct model *model, const struct column *column)
{
    size_t which = 0;
    const larmor_field *field =
        column->kind == COLUMN_SCALAR
            ? fields_find_scalar(model->fields, model->field_count, column_quantity(column), &which)
            : NULL;
    return field ? field->named_scalars[which].unit : column->unit;
}

void model_free(struct model *model)
{
    for (const struct instance *instance = model->instances; instance; instance = instance->next) {
        if (instance->field.destroy)
            instance->field.destroy(instance->field.self);
        if (instance->method.destroy)
            instance->method.destroy(instance->method.self);
    }
    arena_free(&model->arena);
    *model = (struct model){0};
}
