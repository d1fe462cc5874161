/* Checks densities and surfaces of births against the field's named scalars. */
#include "loader/births.h"

#include "base/names.h"

#include <math.h>

enum {
    LISTED_SCALARS = 20 /* in a message */
};

static bool refuse_scalar(const struct model_builder *builder, struct place place, const char *key,
                          const char *name)
{
    const struct model *model = builder->model;
    const char *names[LISTED_SCALARS];
    size_t count = 0;
    for (size_t k = 0; k < model->field_count; k++)
        for (const larmor_named_scalar *row = model->fields[k]->field.named_scalars;
             row && row->name && count < LISTED_SCALARS; row++)
            names[count++] = row->name;
    error_set(builder->error, LARMOR_BAD_INPUT, place, "%s cannot be \"%.60s\"", key, name);
    if (count)
        name_suggest(builder->error, name, names, count);
    else
        error_append(builder->error,
                     ", since this field has no named scalars; use one that has, or remove this");
    return false;
}

static bool is_finite_box(const larmor_box *box)
{
    bool finite = box;
    for (size_t k = 0; finite && k < 3; k++)
        finite = isfinite(box->max[k] - box->min[k]);
    return finite;
}

static bool is_unit_of(const char *text, const larmor_named_scalar *scalar)
{
    struct unit unit;
    return unit_parse(text, strlen(text), &unit) == UNIT_KNOWN &&
           unit_measures(&unit, scalar->unit ? scalar->unit : "1");
}

/* It only warns, since a file may write anything for "no unit". psi_N is normalized. */
static void check_density(const struct density *density, const larmor_named_scalar *scalar,
                          const struct notifier *notifier)
{
    const char *unit = density->unit;
    if (unit && unit[strspn(unit, "-1Nn")] && !is_unit_of(unit, scalar))
        notify_warning(
            notifier, WARNING_UNIT_IN_PROSE, density->place,
            "%s gives \"%s\" in %.40s, but the field's is %s%s; give that very quantity, "
            "normalized as the field's is",
            density->path, scalar->name, unit, scalar->unit ? "in " : "a plain number",
            scalar->unit ? scalar->unit : "");
}

static bool accept_unit(const struct level_surface *surface, const larmor_named_scalar *scalar,
                        struct error *error)
{
    return !surface->unit || is_unit_of(surface->unit, scalar) ||
           error_input(error, surface->place, "\"%s\" is %s%s, not in %.40s; give it so",
                       scalar->name, scalar->unit ? "in " : "a plain number",
                       scalar->unit ? scalar->unit : "", surface->unit);
}

static bool accept_source(const struct model_builder *builder, const struct particle_source *source)
{
    const struct model *model = builder->model;
    const char *name = particle_source_scalar(source);
    const struct place place = source->density ? source->density->place : source->surface.place;
    size_t which = 0;
    const larmor_field *field = fields_find_scalar(model->fields, model->field_count, name, &which);
    if (!field)
        return refuse_scalar(builder, place, source->density ? "\"of\"" : "the surface's scalar",
                             name);
    if (source->position.spread == SPREAD_FIELD && !is_finite_box(field->bounds))
        return error_input(builder->error, place,
                           "the field of \"%s\" has no bounds in which to place the births; add "
                           "a \"volume\" beside the %s",
                           name, source->density ? "density" : "surface");
    if (source->density)
        check_density(source->density, &field->named_scalars[which], builder->notifier);
    return accept_unit(&source->surface, &field->named_scalars[which], builder->error);
}

bool births_accept(const struct model_builder *builder)
{
    const struct groups *groups = &builder->scenario->particles;
    for (size_t g = 0; g < groups->count; g++)
        if (particle_source_scalar(&groups->group[g].source) &&
            !accept_source(builder, &groups->group[g].source))
            return false;
    return true;
}
