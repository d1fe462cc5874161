/* Creates one instance of a plugin, and provides the services of larmor_setup. */
#include "loader/arguments.h"

#include "base/bounds.h"
#include "base/number.h"

#include <string.h>

enum {
    EXCERPT = 36 /* bytes shown on each side of a fault in a text */
};

struct creation {
    larmor_setup setup; /* first, so that a plugin's pointer to it is a pointer to this */
    const struct workshop *workshop;
    struct instance *instance;
    struct arguments arguments;
    bool *refused;
};

static const struct creation *creation_of(const larmor_setup *setup)
{
    return (const struct creation *)setup;
}

static const struct argument *find_argument(const struct creation *creation, const char *name)
{
    for (size_t k = 0; name && k < creation->arguments.count; k++)
        if (strcmp(creation->arguments.argument[k].parameter->name, name) == 0)
            return &creation->arguments.argument[k];
    return NULL;
}

static bool refuse(const larmor_setup *setup, const char *parameter, const char *format, ...)
    LARMOR_PRINTF(3, 4);
static bool refuse(const larmor_setup *setup, const char *parameter, const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *argument = find_argument(creation, parameter);
    if (*creation->refused) /* the first reason is the cause of any other */
        return false;
    *creation->refused = true;
    va_list arguments;
    va_start(arguments, format);
    error_vset(creation->workshop->error, LARMOR_BAD_INPUT,
               argument && argument->node ? argument->node->place : creation->instance->place,
               format, arguments);
    va_end(arguments);
    return false;
}

static bool starts_character(char c)
{
    return (c & 0xc0) != 0x80;
}

/* Shows the text around an offset, with a caret below it. */
static void append_excerpt(struct error *error, const char *text, size_t offset)
{
    size_t from = offset > EXCERPT ? offset - EXCERPT : 0;
    size_t to = offset + strnlen(text + offset, EXCERPT);
    while (from && !starts_character(text[from]))
        from--;
    while (!starts_character(text[to]))
        to++;
    int indent = from ? 3 : 0;
    error_append(error, "\n    %s", from ? "..." : "");
    for (size_t i = from; i < to; i++) {
        error_append(error, "%c", text[i] == '\n' ? ' ' : text[i]);
        indent += i < offset && starts_character(text[i]);
    }
    error_append(error, "%s\n    %*s^", text[to] ? "..." : "", indent, "");
}

static bool refuse_at(const larmor_setup *setup, const char *parameter, size_t item, size_t offset,
                      const char *format, ...) LARMOR_PRINTF(5, 6);
static bool refuse_at(const larmor_setup *setup, const char *parameter, size_t item, size_t offset,
                      const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *argument = find_argument(creation, parameter);
    const struct node *node = argument ? argument->node : NULL;
    if (*creation->refused)
        return false;
    *creation->refused = true;
    if (node && item < node->count)
        node = node->kind == NODE_MAP ? node_key(node, item) : node->items[item];
    const bool in_text = node && node->kind == NODE_SCALAR && offset <= strlen(node->text);
    struct place place = node ? node->place : creation->instance->place;
    if (in_text && node->verbatim)
        place.column += (uint32_t)offset + node->quoted;
    va_list arguments;
    va_start(arguments, format);
    error_vset(creation->workshop->error, LARMOR_BAD_INPUT, place, format, arguments);
    va_end(arguments);
    if (in_text)
        append_excerpt(creation->workshop->error, node->text, offset);
    return false;
}

static const larmor_value *value(const larmor_setup *setup, const char *name)
{
    static const double zeros[3] = {0};
    static const larmor_value nothing = {.reals = zeros, .text = ""};
    const struct argument *argument = find_argument(creation_of(setup), name);
    if (argument)
        return &argument->value;
    refuse(setup, NULL, "plugin %s asks for \"%s\", which is not in its table; add a row for it",
           creation_of(setup)->instance->plugin->name, name);
    return &nothing;
}

static void *allocate(const larmor_setup *setup, size_t size)
{
    const struct creation *creation = creation_of(setup);
    void *memory =
        arena_aligned(&creation->workshop->model->arena, 1, size, creation->workshop->error);
    *creation->refused |= !memory;
    return memory;
}

static void warn(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);
static void warn(const larmor_setup *setup, const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    va_list arguments;
    va_start(arguments, format);
    notify_v(creation->workshop->notifier, LARMOR_WARNING, creation->instance->place, format,
             arguments);
    va_end(arguments);
}

static void note(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);
static void note(const larmor_setup *setup, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    notify_v(creation_of(setup)->workshop->notifier, LARMOR_NOTE, NOWHERE, format, arguments);
    va_end(arguments);
}

static const char *scan_number(const char *text, double *number)
{
    return number_scan(text, '.', number);
}

static bool call_create(const struct creation *creation)
{
    struct instance *instance = creation->instance;
    const larmor_plugin *plugin = instance->plugin;
    const larmor_setup *setup = &creation->setup;
    if (plugin->kind == LARMOR_KIND_FIELD ? !plugin->create_field(setup, &instance->field)
                                          : !plugin->create_method(setup, &instance->method))
        return refuse(setup, NULL, "plugin %s failed and gave no reason; check its parameters",
                      plugin->name);
    instance->next = creation->workshop->model->instances;
    creation->workshop->model->instances = instance;
    if (plugin->kind == LARMOR_KIND_METHOD &&
        (!instance->method.step || instance->method.order < 1))
        refuse(setup, NULL, "plugin %s made an incomplete method; set its .step and .order",
               plugin->name);
    if (!instance->method.stages)
        instance->method.stages = 1;
    if (instance->method.stages > LIMIT_STAGES)
        refuse(
            setup, NULL,
            "this method has %.0f stages in a step, past the limit of %d; compose it less deeply",
            (double)instance->method.stages, LIMIT_STAGES);
    if (instance->field.potential && !instance->field.electric)
        refuse(setup, NULL, "plugin %s gives a potential but no E; set its .electric",
               plugin->name);
    return !*creation->refused;
}

const struct instance *instance_create(const struct workshop *workshop, const struct node *spec,
                                       larmor_kind kind, int depth)
{
    const struct node *name = spec->kind == NODE_MAP ? node_get(spec, "name") : spec;
    if (!name || name->kind != NODE_SCALAR) {
        error_set(workshop->error, LARMOR_BAD_INPUT, (name ? name : spec)->place,
                  "this %s has no name; write a bare NAME, or {name: NAME, parameter: value}",
                  loader_kind_name(kind));
        return NULL;
    }
    if (depth > LIMIT_METHOD_DEPTH) {
        error_set(workshop->error, LARMOR_BAD_INPUT, spec->place,
                  "methods are nested deeper than the limit of %d; remove some levels",
                  LIMIT_METHOD_DEPTH);
        return NULL;
    }
    const struct module *module =
        loader_open(workshop->loader, name->text, kind, name->place, workshop->error);
    struct instance *instance =
        module ? arena_array(&workshop->model->arena, 1, sizeof *instance, workshop->error) : NULL;
    if (!instance)
        return NULL;
    *instance = (struct instance){.plugin = module->plugin, .place = name->place};
    const struct scenario *scenario = workshop->scenario;
    bool refused = false;
    struct creation creation = {
        .setup = {scenario->si, scenario->relativistic, scenario->light_speed, value, allocate,
                  refuse, refuse_at, warn, note, scan_number},
        .workshop = workshop,
        .instance = instance,
        .refused = &refused,
    };
    if (!arguments_bind(workshop, module->plugin, spec, depth, &creation.arguments))
        return NULL;
    instance->resolved = creation.arguments.resolved;
    return call_create(&creation) ? instance : NULL;
}
