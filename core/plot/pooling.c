/* Watches the columns whose names are the user's own for blocks of equal values. */
#include "plot/pooling.h"

#include "base/names.h"

static bool is_users_name(const char *name)
{
    static const char *const others[] = {"id", "status", "stop", "group", "weight"};
    return !built_in_find(name) && name_find(name, others, COUNT_OF(others)) == COUNT_OF(others) &&
           strncmp(name, "start_", strlen("start_")) != 0;
}

void pooling_open(struct pooling *pooling, struct result_file *file, struct plot_inputs inputs,
                  const struct split *split, const char *const *axes, size_t count)
{
    const char *shade = inputs.options->color;
    *pooling = (struct pooling){.file = file};
    for (size_t k = 0; k < file->width && pooling->suspects < MOST_SUSPECTS; k++) {
        const char *name = file->columns[k].label;
        if (is_users_name(name) && (!*file->columns[k].unit || file->plain[k]) &&
            !column_is_swept(inputs, name) && name_find(name, axes, count) == count &&
            name_find(name, split->name, split->columns) == split->columns &&
            !(shade && name_equal(shade, name)))
            pooling->suspect[pooling->suspects++].column = k;
    }
}

void pooling_watch(struct pooling *pooling)
{
    for (size_t k = pooling->suspects; k-- > 0;) {
        struct suspect *suspect = &pooling->suspect[k];
        const double value = result_file_number_if_any(pooling->file, suspect->column);
        const bool changed = pooling->rows && value != suspect->value;
        suspect->value = value;
        suspect->block = changed && !suspect->block ? pooling->rows : suspect->block;
        if (changed && (suspect->block == 1 || pooling->rows % suspect->block))
            *suspect = pooling->suspect[--pooling->suspects];
    }
    pooling->rows++;
}

bool pooling_note(const struct pooling *pooling, struct figure *figure)
{
    for (size_t k = 0; k < pooling->suspects; k++) {
        const struct suspect *suspect = &pooling->suspect[k];
        if (suspect->block && pooling->rows % suspect->block == 0 &&
            !figure_note(figure, NOTE_POOLED, pooling->file->names[suspect->column]))
            return false;
    }
    return true;
}
