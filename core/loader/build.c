/* Creates a scenario's fields, interactions and methods, and checks that they suit the run. */
#include "loader/build.h"

#include "base/bounds.h"
#include "base/isa.h"
#include "base/names.h"
#include "document/parse.h"
#include "loader/base_field.h"
#include "loader/births.h"
#include "loader/creation.h"
#include "loader/force_edges.h"
#include "loader/identifiers.h"
#include "loader/interactions.h"
#include "scenario/uses.h"

#include <math.h>

static bool create_fields(const struct model_builder *builder)
{
    struct model *model = builder->model;
    struct field_list list;
    if (!field_list_create(builder, builder->scenario->field, 0, &list))
        return false;
    model->fields = list.field;
    model->field_count = list.count;
    model->field_resolved = list.resolved;
    for (size_t k = 0; k < list.count; k++)
        model->traits |= list.field[k]->field.traits;
    for (const struct instance *one = model->instances; one; one = one->next) {
        const larmor_uncertainty *own =
            larmor_extension_find(one->field.extensions, LARMOR_UNCERTAINTY);
        if (own && (!model->uncertain || uncertainty_outweighs(own, &model->uncertainty))) {
            model->uncertainty = *own;
            model->uncertainty.remedy = own->remedy ? own->remedy : "make the field more accurate";
            model->uncertain = one;
        }
    }
    return true;
}

static bool create_interactions(const struct model_builder *builder)
{
    struct model *model = builder->model;
    const struct node *node = builder->scenario->interactions;
    if (!node)
        return true;
    if (!builder->scenario->traced->has_particle)
        return error_input(builder->error, node->place,
                           "a field line has no particle to act on; remove \"interactions\", or "
                           "use another method");
    if (items_count(node) > LIMIT_INTERACTIONS)
        return error_input(builder->error, node->place,
                           "there are more than the limit of %d interactions; list fewer",
                           LIMIT_INTERACTIONS);
    for (size_t k = 0; k < items_count(node); k++) {
        const struct instance *one =
            instance_create(builder, items_at(node, k), LARMOR_KIND_INTERACTION, 0);
        if (!one)
            return false;
        model->interactions[model->interaction_count++] = one;
        model->has_forces |= one->interaction.force != NULL;
        model->has_kicks |= one->interaction.kick != NULL;
    }
    if (!interactions_settle_stretch(builder) || !force_edges_create(builder))
        return false;
    model->interactions_resolved =
        instances_describe(builder, model->interactions, model->interaction_count, false);
    return model->interactions_resolved;
}

/* Adds to the error the methods that can handle the run. The core names no method, so it tries each
 * installed one with its defaults. */
static void suggest_methods(const struct model_builder *builder)
{
    struct error ignored;
    struct model_builder quiet = *builder;
    quiet.notifier = NULL;
    quiet.error = &ignored;
    struct name_list list;
    size_t found = 0;
    if (!loader_list(builder->loader, &list, &ignored))
        return;
    for (size_t i = 0; i < list.count; i++) {
        const struct node spec = {.kind = NODE_SCALAR, .text = list.names[i]};
        const struct instance *other = instance_create(&quiet, &spec, LARMOR_KIND_METHOD, 0);
        if (other && !other->method.adds_force &&
            !(builder->model->traits & ~other->method.supports))
            error_append(builder->error, "%s%s", found++ ? " or " : "; use ", list.names[i]);
    }
    error_append(builder->error,
                 found ? ", alone or in a composition" : "; no installed method can, so add one");
}

static bool has_neutrals(const struct group *group)
{
    bool found = group->source.species.charge == 0;
    for (size_t i = 0; group->file.species && i < group->file.count; i++)
        found |= group->file.species[i].charge == 0;
    return found;
}

static bool accept_traces(const struct model_builder *builder, const struct instance *method)
{
    const struct scenario *scenario = builder->scenario;
    if (!scenario->traced->is_particle && !model_has_magnetic(builder->model))
        return error_input(builder->error, method->place,
                           "%s need a magnetic field, and this one has no B; add one, or use a "
                           "method that traces particles",
                           scenario->traced->name);
    for (size_t g = 0; !scenario->traced->is_particle && g < scenario->particles.count; g++)
        if (has_neutrals(&scenario->particles.group[g]))
            return error_input(
                builder->error, scenario->particles.group[g].place,
                "a neutral particle has no guiding centre; remove this group, or use "
                "a method that traces particles");
    return true;
}

const struct instance *model_add_method(const struct model_builder *builder,
                                        const struct node *spec)
{
    const struct instance *instance = instance_create(builder, spec, LARMOR_KIND_METHOD, 0);
    const uint32_t lacking = instance ? builder->model->traits & ~instance->method.supports : 0;
    if (!lacking)
        return instance && accept_traces(builder, instance) ? instance : NULL;
    if (!builder->scenario->traced->has_particle) {
        error_set(builder->error, LARMOR_BAD_INPUT, instance->place,
                  "a field line is traced at one instant, and this field changes in time; put a "
                  "number in place of its t, or leave out the parts that give no B");
        return NULL;
    }
    const char *what = "a relativistic run";
    if (lacking & LARMOR_TRAIT_TIME_DEPENDENT)
        what = "a time-dependent field";
    else if (lacking & LARMOR_TRAIT_NON_POTENTIAL)
        what = "an electric field without a potential";
    error_set(builder->error, LARMOR_BAD_INPUT, instance->place, "method %s cannot handle %s",
              instance->resolved, what);
    if (instance->method.adds_force)
        error_append(builder->error,
                     "; no other method has the force that it adds, so extend it or its base");
    else
        suggest_methods(builder);
    return NULL;
}

const struct instance *model_add_reference(const struct model_builder *builder,
                                           const struct instance *judged)
{
    struct name_list list;
    if (judged->method.adds_force)
        return judged;
    if (!loader_list(builder->loader, &list, builder->error))
        return NULL;
    for (size_t i = 0; i < list.count; i++) {
        const struct module *module =
            loader_open(builder->loader, list.names[i], 0, NOWHERE, builder->error);
        const struct node *spec = module && module->plugin->reference
                                      ? node_parse_string(module->plugin->reference, module->path,
                                                          &builder->model->arena, builder->error)
                                      : NULL;
        const struct instance *instance = spec ? model_add_method(builder, spec) : NULL;
        if (instance && !instance->method.adds_force) {
            builder->error->message[0] = '\0';
            return instance;
        }
    }
    error_set(builder->error, LARMOR_BAD_INPUT, NOWHERE,
              "no plugin offers a reference method for this scenario; name an accurate method as "
              "compare.reference");
    return NULL;
}

const struct instance *model_add_adaptive_reference(const struct model_builder *builder)
{
    struct error ignored;
    struct scenario adaptive = *builder->scenario;
    adaptive.time.tolerance = LEAST_TOLERANCE;
    return model_add_reference(&(struct model_builder){builder->model, builder->loader, &adaptive,
                                                       NULL, &ignored, builder->threads, NULL,
                                                       NULL},
                               builder->model->method);
}

bool model_create(const struct model_builder *builder)
{
    struct model *model = builder->model;
    model->traits = builder->scenario->relativistic ? LARMOR_TRAIT_RELATIVISTIC : 0;
    if (!isa_choose(&model->isa, builder->error) || !identifiers_accept_ignored(builder) ||
        !create_fields(builder) || !births_accept(builder) || !create_interactions(builder))
        return false;
    if (notifier_is_heard(builder->notifier))
        uses_tell_idle(builder->scenario->root, builder->scenario->compare.vary, builder->notifier);
    if (!builder->scenario->method)
        return true;
    model->method = model_add_method(builder, builder->scenario->method);
    return model->method;
}

static bool is_alterable(const struct instance *instance, double most_work)
{
    const larmor_uncertainty *own =
        larmor_extension_find(instance->field.extensions, LARMOR_UNCERTAINTY);
    return own && own->work <= most_work;
}

/* The altered model is marked as `renewed`, so that it does not list its input files again. */
bool model_alter(const struct model_builder *builder, double most_work, struct model *altered)
{
    const struct model *model = builder->model;
    struct model_builder quiet = *builder;
    *altered = *model;
    altered->arena = altered->lasting = (struct arena){0};
    altered->instances = NULL;
    altered->altered = altered->renewed = true;
    altered->fields = arena_array(&altered->arena, model->field_count,
                                  sizeof(const struct instance *), builder->error);
    quiet.model = altered;
    quiet.notifier = NULL;
    if (altered->fields)
        memcpy(altered->fields, model->fields,
               model->field_count * sizeof(const struct instance *));
    for (size_t k = 0; altered->fields && k < model->field_count; k++) {
        altered->fields[k] = is_alterable(model->fields[k], most_work)
                                 ? instance_create(&quiet, items_at(builder->scenario->field, k),
                                                   LARMOR_KIND_FIELD, 0)
                                 : model->fields[k];
        if (!altered->fields[k])
            return false;
    }
    return altered->fields;
}
