/* Calls a plugin's `create`, and refuses an instance that is incomplete. */
#include "loader/creation.h"

#include "base/bounds.h"
#include "base/names.h"
#include "loader/extensions.h"
#include "loader/files.h"
#include "loader/forced.h"
#include "loader/globals.h"
#include "loader/interactions.h"
#include "loader/setup.h"

/* A wrapper that was written for ABI 1 may copy its base and then replace the step. The members of
 * ABI 2 that came with the copy describe the base's step, so they are cleared. */
static void drop_inherited(larmor_method *method)
{
    if (method->created) {
        method->paced = method->takes_remainders = method->compensated = false;
        method->keeps_drifts = false;
        method->attempt = NULL;
        method->propose = NULL;
        method->energy_scale = NULL;
        method->watched_sequence = NULL;
        method->subdivide = NULL;
    }
    method->created = method;
}

static void check_scalars(const larmor_setup *setup, const struct instance *instance)
{
    const larmor_field *field = &instance->field;
    if (!field->named_scalars != !field->named_scalar)
        setup->refuse(setup, NULL,
                      "plugin %s has only one of .named_scalars and .named_scalar; set both",
                      instance->plugin->name);
    for (const larmor_named_scalar *row = field->named_scalars; row && row->name; row++)
        if (!name_is_word(row->name))
            setup->refuse(setup, NULL,
                          "plugin %s calls a scalar \"%.60s\"; name it with letters, digits and _",
                          instance->plugin->name, row->name);
}

/* Whether a wrapper has copied an operation of its base, which works only with the base's
 * `self`. */
static bool keeps_an_operation(const larmor_field *field, const larmor_field *base)
{
#define KEEPS(member) (field->member && field->member == base->member)
    return KEEPS(electric) || KEEPS(potential) || KEEPS(magnetic) || KEEPS(domain) ||
           KEEPS(reach) || KEEPS(piece) || KEEPS(face) || KEEPS(start_warning) ||
           KEEPS(magnetic_gradient) || KEEPS(vector_potential) || KEEPS(named_scalar) ||
           KEEPS(outline);
#undef KEEPS
}

static void warn_of_dropped(const larmor_setup *setup, const char *name, const larmor_field *field,
                            const larmor_field *base)
{
    const char *const thin = "a step can miss a thin part of the field";
    const char *const shorten = "keep the steps shorter than any such part";
    const struct {
        bool dropped;
        const char *member, *effect, *remedy;
    } losses[] = {
        {base->electric && !field->electric, "electric", "the base's E is left out",
         "give that field beside the wrapper"},
        {base->magnetic && !field->magnetic, "magnetic", "the base's B is left out",
         "give that field beside the wrapper"},
        {base->domain && !field->domain, "domain", "particles go on where the base is not defined",
         "add a stop there"},
        {base->reach && !field->reach, "reach", thin, shorten},
        {base->piece && !field->piece && setup->adaptive, "piece", thin, shorten},
    };
    for (size_t k = 0; k < COUNT_OF(losses); k++)
        if (losses[k].dropped)
            setup->warn(setup,
                        "plugin %s does not pass on its base's .%s, so %s; pass it on, as "
                        "<larmor/wrapper.h> does, or %s [dropped-operation]",
                        name, losses[k].member, losses[k].effect, losses[k].remedy);
}

static void raise_to(size_t *size, size_t least)
{
    *size = *size < least ? least : *size;
}

static void settle_wrapper(const larmor_setup *setup, struct instance *instance,
                           const larmor_field *base)
{
    larmor_field *field = &instance->field;
    const char *name = instance->plugin->name;
    raise_to(&field->scratch_size, base->scratch_size);
    if (field->self != base->self && keeps_an_operation(field, base))
        setup->refuse(setup, NULL,
                      "plugin %s has its own .self, but has copied an operation of its base; give "
                      "it a function that calls the base, or set that operation to NULL",
                      name);
    else
        warn_of_dropped(setup, name, field, base);
}

static void settle_field(const struct creation *creation)
{
    const larmor_setup *setup = &creation->setup;
    struct instance *instance = creation->instance;
    larmor_field *field = &instance->field;
    const char *name = instance->plugin->name;
    raise_to(&field->scratch_size, instance->program_scratch);
    if (field->potential && !field->electric)
        setup->refuse(setup, NULL, "plugin %s gives a potential but no E; set its .electric", name);
    if (field->magnetic_gradient && !field->magnetic)
        setup->refuse(setup, NULL, "plugin %s gives the gradient of B but no B; set its .magnetic",
                      name);
    check_scalars(setup, instance);
    extensions_settle(creation);
    for (size_t k = 0; k < creation->arguments.count; k++)
        if (creation->arguments.argument[k].value.field)
            settle_wrapper(setup, instance, creation->arguments.argument[k].value.field);
    if (field->self_marking && !field->domain)
        setup->refuse(setup, NULL, "plugin %s marks points but has no domain; set its .domain",
                      name);
    if (!*creation->refused && !field->electric && !field->magnetic && !field->domain)
        setup->warn(setup,
                    "field %s gives neither E nor B, so it does nothing; check its parameters, or "
                    "if you wrote it, have it set .electric or .magnetic [empty-field]",
                    name);
    if (!*creation->refused && !instance->shipped)
        globals_doubt_likeness(creation);
}

/* Checks a method that has <larmor/showing.h>. Forces read and change v within every step, so with
 * forces no step may leave x and v stale. */
static void settle_showing(const struct creation *creation)
{
    struct instance *instance = creation->instance;
    const larmor_extension *offered = instance->method.extensions;
    const larmor_showing *showing = larmor_extension_find(offered, LARMOR_SHOWING);
    if (showing && !(larmor_may_show(&creation->setup) && showing->step_unseen &&
                     larmor_extension_find(offered, LARMOR_ADOPTION)))
        creation->setup.refuse(&creation->setup, NULL,
                               "plugin %s shows a view of its state where it may not; see "
                               "<larmor/showing.h> for what that needs",
                               instance->plugin->name);
    instance->shows = showing;
    instance->step_unseen = showing && !creation->builder->model->has_forces
                                ? showing->step_unseen
                                : instance->method.step;
}

static void settle_method(const struct creation *creation)
{
    const larmor_setup *setup = &creation->setup;
    larmor_method *method = &creation->instance->method;
    const char *name = creation->instance->plugin->name;
    const struct traced *traced = traced_of(plugin_traces(creation->instance->plugin));
    if (!method->step || method->order < 1)
        setup->refuse(setup, NULL, "plugin %s made an incomplete method; set its .step and .order",
                      name);
    drop_inherited(method);
    for (size_t k = 0; k < creation->arguments.count; k++) {
        const larmor_method *base = creation->arguments.argument[k].value.method;
        method->adds_force |= base && base->adds_force;
    }
    if (method->attempt && method->error_order < 1)
        setup->refuse(setup, NULL, "plugin %s estimates an error of no order; set its .error_order",
                      name);
    if (!traced->is_particle && !method->paced)
        setup->refuse(setup, NULL, "plugin %s traces %s, so it must be paced; set its .paced", name,
                      traced->name);
    if (traced->has_gyration && method->state_count < LARMOR_CENTER_STATE)
        setup->refuse(setup, NULL,
                      "plugin %s keeps too little of each guiding centre; set its .state_count to "
                      "LARMOR_CENTER_STATE or more",
                      name);
    if (!method->stages)
        method->stages = 1;
    if (method->stages > LIMIT_STAGES)
        setup->refuse(
            setup, NULL,
            "this method has %.0f stages in a step, past the limit of %d; compose it less deeply",
            (double)method->stages, LIMIT_STAGES);
    extensions_settle(creation);
    if (!*creation->refused && creation->builder->model->interaction_count)
        forced_settle(creation);
    settle_showing(creation);
}

static void settle_interaction(const struct creation *creation)
{
    raise_to(&creation->instance->interaction.scratch_size, creation->instance->program_scratch);
    extensions_settle(creation);
    interactions_settle(creation);
}

/* An instance that the plugin has made goes on the model's list even if it is then refused, so that
 * it is destroyed. */
static bool call_create(const struct creation *creation)
{
    struct instance *instance = creation->instance;
    const larmor_plugin *plugin = instance->plugin;
    const larmor_setup *setup = &creation->setup;
    if (!(plugin->kind == LARMOR_KIND_FIELD ? globals_create_field(creation)
          : plugin->kind == LARMOR_KIND_METHOD
              ? plugin->create_method(setup, &instance->method)
              : plugin_maker(plugin)->create(setup, &instance->interaction)))
        return setup->refuse(
            setup, NULL, "plugin %s failed and gave no reason; check its parameters", plugin->name);
    instance->next = creation->builder->model->instances;
    creation->builder->model->instances = instance;
    if (plugin->kind == LARMOR_KIND_FIELD)
        settle_field(creation);
    else if (plugin->kind == LARMOR_KIND_METHOD)
        settle_method(creation);
    else
        settle_interaction(creation);
    return !*creation->refused;
}

static struct instance *create_anew(const struct model_builder *builder, const struct node *spec,
                                    larmor_kind kind, int depth)
{
    const struct node *name = spec->kind == NODE_MAP ? node_get(spec, "name") : spec;
    if (!name || name->kind != NODE_SCALAR) {
        error_set(builder->error, LARMOR_BAD_INPUT, (name ? name : spec)->place,
                  "this %s has no name; write a bare NAME, or {name: NAME, parameter: value}",
                  loader_kind_name(kind));
        return NULL;
    }
    if (depth > LIMIT_PLUGIN_DEPTH) {
        error_set(builder->error, LARMOR_BAD_INPUT, spec->place,
                  "%ss are nested deeper than the limit of %d; remove some levels",
                  loader_kind_name(kind), LIMIT_PLUGIN_DEPTH);
        return NULL;
    }
    const struct module *module =
        loader_open(builder->loader, name->text, kind, name->place, builder->error);
    if (module && kind == LARMOR_KIND_METHOD &&
        traced_of(plugin_traces(module->plugin)) != builder->scenario->traced) {
        error_set(builder->error, LARMOR_BAD_INPUT, name->place,
                  "method %s traces %s, and %s %s; %s", module->plugin->name,
                  traced_of(plugin_traces(module->plugin))->name,
                  depth ? "the method around it" : "the scenario's method",
                  builder->scenario->traced->name,
                  depth ? "use it by itself, with a tolerance" : "name one that traces the same");
        return NULL;
    }
    struct instance *instance =
        module ? arena_array(&builder->model->arena, 1, sizeof *instance, builder->error) : NULL;
    if (!instance)
        return NULL;
    *instance = (struct instance){.plugin = module->plugin,
                                  .shipped = module->shipped,
                                  .failed = module->failed,
                                  .place = name->place};
    struct scope scope = {0};
    bool refused = false;
    struct creation creation = {
        .setup = setup_make(builder, !depth),
        .scope = &scope,
        .builder = builder,
        .instance = instance,
        .refused = &refused,
    };
    const struct nesting nesting = {depth + 1, instance_create, field_list_create};
    if (!arguments_bind(builder, module->plugin, spec, &nesting, &creation.arguments))
        return NULL;
    instance->resolved = creation.arguments.resolved;
    instance->identity = creation.arguments.identity;
    const bool created = call_create(&creation);
    files_close_scope(&scope);
    return created ? instance : NULL;
}

/* Creates a field in a sweep, or reuses the one from an earlier run if the sweep does not change
 * it.
 *
 * To outlast the run, the field needs an arena of its own, which stands in for the model's during
 * the creation. A sweep copies every node on the paths to its numbers, so a `spec` that is still in
 * the scenario's own tree holds no swept number. The field is on the model's list only if the
 * plugin's `create` succeeded. */
static const struct instance *create_in_sweep(const struct model_builder *builder,
                                              const struct node *spec, int depth)
{
    struct model *model = builder->model;
    const struct scenario *scenario = builder->scenario;
    for (const struct instance *one = model->instances; model->renewed && one; one = one->next)
        if (one->lasts && one->spec == spec)
            return one;
    const struct arena outer = model->arena;
    const uint64_t uses = model->swept_uses;
    const uint64_t labours = model->labours;
    const struct instance *before = model->instances;
    model->arena = (struct arena){0};
    struct instance *instance = create_anew(builder, spec, LARMOR_KIND_FIELD, depth);
    struct instance *listed =
        model->instances != before && !model->instances->spec ? model->instances : NULL;
    if (listed) {
        listed->arena = model->arena;
        listed->spec = spec;
        listed->lasts =
            instance && uses == model->swept_uses && node_has(scenario->sweep.root, spec);
        model->labours = listed->lasts ? labours : model->labours;
    } else {
        arena_free(&model->arena);
    }
    model->arena = outer;
    return instance;
}

const struct instance *instance_create(const struct model_builder *builder, const struct node *spec,
                                       larmor_kind kind, int depth)
{
    return kind == LARMOR_KIND_FIELD && builder->scenario->sweep.count
               ? create_in_sweep(builder, spec, depth)
               : create_anew(builder, spec, kind, depth);
}

const char *instances_describe(const struct model_builder *builder,
                               const struct instance *const *list, size_t count, bool identity)
{
    struct draft draft;
    if (!draft_open(&draft, builder->error))
        return NULL;
    for (size_t k = 0; k < count; k++)
        fprintf(draft.stream, "%s%s",
                k           ? ", "
                : count > 1 ? "["
                            : "",
                identity ? list[k]->identity : list[k]->resolved);
    fputs(count > 1 ? "]" : "", draft.stream);
    return draft_close(&draft, &builder->model->arena, builder->error);
}

bool field_list_create(const struct model_builder *builder, const struct node *node, int depth,
                       struct field_list *list)
{
    *list = (struct field_list){.count = items_count(node)};
    if (!list->count || list->count > LIMIT_FIELDS)
        return error_input(builder->error, node->place, "there are %zu fields; list from 1 to %d",
                           list->count, LIMIT_FIELDS);
    list->field = arena_array(&builder->model->arena, list->count, sizeof(const struct instance *),
                              builder->error);
    if (!list->field)
        return false;
    for (size_t k = 0; k < list->count; k++) {
        list->field[k] = instance_create(builder, items_at(node, k), LARMOR_KIND_FIELD, depth);
        if (!list->field[k])
            return false;
    }
    list->resolved = instances_describe(builder, list->field, list->count, false);
    list->identity = instances_describe(builder, list->field, list->count, true);
    return list->resolved && list->identity;
}
