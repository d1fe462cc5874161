/* Checks the extensions of a new instance, and passes those of a base on to its wrapper. */
#include "loader/extensions.h"

#include "base/names.h"

#include <larmor/boundaries.h>
#include <larmor/earth.h>
#include <larmor/global_state.h>
#include <larmor/hint.h>
#include <larmor/quantities.h>
#include <larmor/stretch.h>
#include <larmor/uncertainty.h>
#include <larmor/warnings.h>

#include <math.h>

#define OWN_PREFIX "larmor."

enum owner {
    OF_DESCRIPTOR,
    OF_FIELD,
    OF_METHOD,
    OF_INTERACTION
};

/* What becomes of an extension of a base that its wrapper does not list. */
enum fate {
    IS_LOST,      /* the core warns */
    IS_INHERITED, /* the core adds it to the wrapper's list */
    IS_NOT_NEEDED /* the core reads it from the base itself */
};

/* The extensions that plugins offer. */
static const struct known {
    const char *name;
    enum owner owner;
    enum fate fate;
} known[] = {
    {LARMOR_BOUNDARIES, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_FAULTS, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_GLOBAL_STATE, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_INTERACTION, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_PLACEMENT, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_WARNINGS, OF_DESCRIPTOR, IS_NOT_NEEDED},
    {LARMOR_COST, OF_FIELD, IS_NOT_NEEDED},
    {LARMOR_EARTH, OF_FIELD, IS_INHERITED},
    {LARMOR_HINT, OF_FIELD, IS_NOT_NEEDED},
    {LARMOR_UNCERTAINTY, OF_FIELD, IS_INHERITED},
    {LARMOR_ADOPTION, OF_METHOD, IS_INHERITED},
    {LARMOR_HINT, OF_METHOD, IS_INHERITED},
    {LARMOR_QUANTITIES, OF_METHOD, IS_INHERITED},
    {LARMOR_SHOWING, OF_METHOD, IS_LOST},
    {LARMOR_HINT, OF_INTERACTION, IS_NOT_NEEDED},
    {LARMOR_STRETCH, OF_INTERACTION, IS_NOT_NEEDED},
};

static const struct known *find_known(const char *name, enum owner owner)
{
    for (size_t k = 0; k < COUNT_OF(known); k++)
        if (known[k].owner == owner && strcmp(known[k].name, name) == 0)
            return &known[k];
    return NULL;
}

static bool is_listed(const larmor_extension *list, const char *name)
{
    while (list && list->name && strcmp(list->name, name) != 0)
        list++;
    return list && list->name;
}

static void warn_of_unknown(const struct creation *creation, const larmor_extension *list,
                            enum owner owner)
{
    for (; list && list->name; list++)
        if (list->data && strncmp(list->name, OWN_PREFIX, strlen(OWN_PREFIX)) == 0 &&
            !find_known(list->name, owner))
            notify_warning(
                creation->builder->notifier, WARNING_UNKNOWN_EXTENSION, creation->instance->place,
                "plugin %s has the extension \"%.60s\", which this Larmor does not know in that "
                "place, and so does not use; see its header, or use a newer Larmor",
                creation->instance->plugin->name, list->name);
}

static void append(const larmor_setup *setup, const larmor_extension **list, larmor_extension row)
{
    size_t count = 0;
    while (*list && (*list)[count].name)
        count++;
    larmor_extension *longer = setup->allocate(setup, (count + 2) * sizeof *longer);
    if (!longer)
        return;
    for (size_t k = 0; k <= count; k++)
        longer[k] = k < count ? (*list)[k] : row;
    *list = longer;
}

/* A wrapper that began as a copy of its base has the base's list without knowing of it, so that
 * counts as no list. One that cannot inherit gets no warning: a scenario that needs what it lacks
 * is refused. */
static void settle_base(const struct creation *creation, const larmor_extension **own,
                        const larmor_extension *base, enum owner owner, bool can_inherit)
{
    if (*own == base)
        *own = NULL;
    for (; base && base->name; base++) {
        const struct known *row = find_known(base->name, owner);
        if (!base->data || is_listed(*own, base->name))
            continue;
        if (row && row->fate == IS_INHERITED && can_inherit)
            append(&creation->setup, own, *base);
        else if (!row || row->fate == IS_LOST)
            notify_warning(
                creation->builder->notifier, WARNING_DROPPED_OPERATION, creation->instance->place,
                "plugin %s does not pass on its base's extension \"%.60s\", so what that gives is "
                "lost; list it in the wrapper's .extensions, or use the base by itself",
                creation->instance->plugin->name, base->name);
    }
}

static bool are_sound(const larmor_quantities *quantities)
{
    bool sound = quantities->list && quantities->value;
    for (size_t k = 0; sound && quantities->list[k].name; k++)
        sound = name_is_word(quantities->list[k].name);
    return sound;
}

static void refuse_incomplete(const larmor_setup *setup, const struct instance *instance)
{
    const larmor_extension *of_method = instance->method.extensions;
    const larmor_quantities *quantities = larmor_extension_find(of_method, LARMOR_QUANTITIES);
    const larmor_adoption *adoption = larmor_extension_find(of_method, LARMOR_ADOPTION);
    const larmor_stretch *stretch =
        larmor_extension_find(instance->interaction.extensions, LARMOR_STRETCH);
    const char *name = instance->plugin->name;
    if (quantities && !are_sound(quantities))
        setup->refuse(setup, NULL,
                      "plugin %s has faulty quantities; set their .list and .value, and name each "
                      "with letters, digits and _",
                      name);
    if (adoption && !adoption->adopt)
        setup->refuse(setup, NULL, "plugin %s has a faulty adoption; set its .adopt", name);
    if (stretch && !(stretch->change > 0))
        setup->refuse(setup, NULL, "plugin %s has a faulty stretch; make its .change positive",
                      name);
}

/* The work of a field that states no cost. A user's field is taken to cost what a spline does. */
static double assumed_work(const struct instance *instance)
{
    return !instance->shipped || instance->field.interpolated ? 4 : 1;
}

static larmor_cost cost_of(const struct instance *instance, const struct arguments *arguments)
{
    const larmor_field *field = &instance->field;
    const larmor_cost *own = larmor_extension_find(field->extensions, LARMOR_COST);
    larmor_cost cost = own ? *own : (larmor_cost){0, 0};
    for (size_t k = 0; !own && k < arguments->count; k++) {
        const larmor_field *base = arguments->argument[k].value.field;
        cost.work += base ? larmor_cost_of(base).work : 0;
        cost.copies += base ? larmor_cost_of(base).copies : 0;
    }
    return (larmor_cost){fmax(cost.work, own ? 1 : assumed_work(instance)), fmax(cost.copies, 1)};
}

void extensions_settle(const struct creation *creation)
{
    struct instance *instance = creation->instance;
    const struct arguments *arguments = &creation->arguments;
    const bool is_field = instance->plugin->kind == LARMOR_KIND_FIELD;
    const enum owner owner = is_field ? OF_FIELD : OF_METHOD;
    const larmor_extension **own =
        is_field ? &instance->field.extensions : &instance->method.extensions;
    size_t methods = 0;
    for (size_t k = 0; k < arguments->count; k++)
        methods += arguments->argument[k].value.method != NULL;
    for (size_t k = 0; k < arguments->count; k++) {
        const larmor_value *value = &arguments->argument[k].value;
        if (is_field && value->field)
            settle_base(creation, own, value->field->extensions, owner, true);
        if (!is_field && value->method)
            settle_base(creation, own, value->method->extensions, owner,
                        methods == 1 && instance->method.state_count >= value->method->state_count);
    }
    instance->cost = cost_of(instance, arguments);
    warn_of_unknown(creation, plugin_extensions(instance->plugin), OF_DESCRIPTOR);
    warn_of_unknown(creation, *own, owner);
    warn_of_unknown(creation, instance->interaction.extensions, OF_INTERACTION);
    refuse_incomplete(&creation->setup, instance);
}
