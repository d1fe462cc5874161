/* Reads each parameter of a plugin by its type, and fills in the defaults. */
#include "loader/arguments.h"

#include "base/decimal.h"
#include "base/names.h"
#include "base/number.h"
#include "base/quote.h"
#include "document/parse.h"
#include "loader/base_field.h"
#include "loader/file_lists.h"
#include "loader/part_lists.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

struct binding {
    const struct model_builder *builder;
    struct reader reader;
    const larmor_parameter *table, *parameter;
    const struct nesting *nesting;
    FILE *resolved;
    const struct instance *method; /* the instance behind a value that is a method */
    /* The value's part of the identity, if that differs from its resolved text. */
    const char *identity;
};

static const char *type_name(larmor_type type)
{
    static const char *const names[] = {
        [LARMOR_TYPE_REAL] = "number",
        [LARMOR_TYPE_INTEGER] = "whole number",
        [LARMOR_TYPE_BOOLEAN] = "true or false",
        [LARMOR_TYPE_VECTOR] = "list of three numbers",
        [LARMOR_TYPE_REAL_LIST] = "list of numbers",
        [LARMOR_TYPE_REAL_MAP] = "map from names to numbers",
        [LARMOR_TYPE_TEXT] = "text",
        [LARMOR_TYPE_TEXT_VECTOR] = "list of three texts",
        [LARMOR_TYPE_FILE] = "file",
        [LARMOR_TYPE_METHOD] = "method",
        [LARMOR_TYPE_FIELD] = "field",
        [LARMOR_TYPE_TEXT_LIST] = "text, or list of texts",
        [LARMOR_TYPE_FILE_LIST] = "pattern, or list of files",
        [LARMOR_TYPE_PARTS] = "list of parts",
    };
    return names[type];
}

void arguments_describe(FILE *out, const larmor_parameter *parameter)
{
    fputs(type_name(parameter->type), out);
    if (parameter->range)
        fprintf(out, " in %s", parameter->range);
    if (parameter->choices)
        fprintf(out, ", one of %s", parameter->choices);
    if (parameter->unit && *parameter->unit != '*')
        fprintf(out, "; SI unit %s", parameter->unit);
    if (parameter->required)
        fputs("; required", out);
    else if (parameter->fallback)
        fprintf(out, "; default %s", parameter->fallback);
}

static const char *scan_bound(const char *text, double *bound)
{
    text += strspn(text, " ");
    const size_t length = strcspn(text, ",)] ");
    *bound = *text == '-' ? -HUGE_VAL : HUGE_VAL;
    const char *end =
        number_is_infinity(text, length) ? text + length : number_scan(text, '.', bound);
    return end ? end + strspn(end, " ") : NULL;
}

static bool check_range(const struct binding *binding, const struct node *node, double value)
{
    const char *range = binding->parameter->range;
    if (!range)
        return true;
    double low = 0;
    double high = 0;
    const char *comma = *range == '(' || *range == '[' ? scan_bound(range + 1, &low) : NULL;
    const char *close = comma && *comma == ',' ? scan_bound(comma + 1, &high) : NULL;
    if (!close || (*close != ')' && *close != ']'))
        return error_input(binding->reader.error, node->place,
                           "the plugin gives \"%s\" the range \"%s\"; its author should write an "
                           "interval such as \"(0, inf)\"",
                           binding->parameter->name, range);
    if ((*range == '(' ? value > low : value >= low) &&
        (*close == ')' ? value < high : value <= high))
        return true;
    read_refuse(&binding->reader, node, binding->parameter->name, "");
    if (isinf(high))
        error_append(binding->reader.error, "%s %s", *range == '(' ? "more than" : "at least",
                     decimal_of(low).text);
    else
        error_append(binding->reader.error, "in the range %s", range);
    return false;
}

/* Replaces *text by the table's own spelling of it. */
static bool check_choice(const struct binding *binding, const struct node *node, const char **text)
{
    const larmor_parameter *parameter = binding->parameter;
    if (!parameter->choices)
        return true;
    for (const char *at = parameter->choices; *at; at += strspn(at, ", ")) {
        const size_t length = strcspn(at, ",");
        if (name_matches(at, length, *text)) {
            *text = arena_copy(binding->reader.arena, at, length, binding->reader.error);
            return *text;
        }
        at += length;
    }
    read_refuse(&binding->reader, node, parameter->name, "one of: ");
    error_append(binding->reader.error, "%s", parameter->choices);
    return false;
}

static bool bind_integer(const struct binding *binding, const struct node *node,
                         larmor_value *value)
{
    if (!read_integer(&binding->reader, node, binding->parameter->name, -INT64_MAX, INT64_MAX,
                      &value->integer))
        return false;
    value->real = (double)value->integer;
    const struct decimal digits = decimal_of(value->real);
    const char *text = digits.text;
    fprintf(binding->resolved, "%" PRId64, value->integer);
    return check_range(binding, node, value->real) && check_choice(binding, node, &text);
}

static bool bind_reals(const struct binding *binding, const struct node *node, larmor_value *value)
{
    const larmor_parameter *parameter = binding->parameter;
    const struct reader *reader = &binding->reader;
    double *reals = arena_array(reader->arena, node->count + 3, sizeof *reals, reader->error);
    if (!reals || !(parameter->type == LARMOR_TYPE_VECTOR ? read_vector : read_reals)(
                      reader, node, parameter->name, parameter->unit, reals))
        return false;
    value->reals = reals;
    value->count = node->count;
    for (size_t i = 0; i < node->count; i++) {
        if (!check_range(binding, node->items[i], reals[i]))
            return false;
        fprintf(binding->resolved, "%s%s", i ? ", " : "[", decimal_of(reals[i]).text);
    }
    fputc(']', binding->resolved);
    return true;
}

static bool bind_map(const struct binding *binding, const struct node *node, larmor_value *value)
{
    const struct reader *reader = &binding->reader;
    const larmor_parameter *parameter = binding->parameter;
    struct named_nodes map;
    if (!read_named(reader, node, parameter->name, "a map, as in {a: 1, b: 2.5}", &map))
        return false;
    double *reals = arena_array(reader->arena, map.count, sizeof *reals, reader->error);
    if (!reals)
        return false;
    *value = (larmor_value){
        .given = value->given, .count = map.count, .reals = reals, .texts = map.names};
    fputc('{', binding->resolved);
    for (size_t i = 0; i < map.count; i++) {
        if (!read_real(reader, map.values[i], map.names[i], parameter->unit, &reals[i]) ||
            !check_range(binding, map.values[i], reals[i]))
            return false;
        fputs(i ? ", " : "", binding->resolved);
        quote_yaml(binding->resolved, map.names[i]);
        print_real(binding->resolved, ": ", reals[i]);
    }
    fputc('}', binding->resolved);
    return true;
}

static bool bind_texts(const struct binding *binding, const struct node *node, larmor_value *value)
{
    const struct reader *reader = &binding->reader;
    if (node->kind != NODE_LIST || node->count != 3)
        return read_refuse(reader, node, binding->parameter->name,
                           "a list of three, each in quotes if it has a comma");
    const char **texts = arena_array(reader->arena, 3, sizeof *texts, reader->error);
    for (size_t i = 0; i < 3; i++)
        if (!texts || !read_text(reader, node->items[i], binding->parameter->name, &texts[i]))
            return false;
    value->texts = texts;
    value->count = 3;
    node_print(binding->resolved, node);
    return read_commas(reader, node, binding->parameter->name);
}

/* A single text is printed as for LARMOR_TYPE_TEXT, so that a parameter can change to this type and
 * still match its older checkpoints. */
static bool bind_text_list(const struct binding *binding, const struct node *node,
                           larmor_value *value)
{
    const struct reader *reader = &binding->reader;
    const size_t count = value->count = items_count(node);
    const char **texts = arena_array(reader->arena, count + 1, sizeof *texts, reader->error);
    if (!texts)
        return false;
    if (!count)
        return read_refuse(reader, node, binding->parameter->name, "a text, or a list of some");
    for (size_t i = 0; i < count; i++) {
        if (!read_text(reader, items_at(node, i), binding->parameter->name, &texts[i]) ||
            !check_choice(binding, items_at(node, i), &texts[i]))
            return false;
        fputs(i ? ", " : count > 1 ? "[" : "", binding->resolved);
        quote_yaml(binding->resolved, texts[i]);
    }
    fputs(count > 1 ? "]" : "", binding->resolved);
    value->texts = texts;
    value->text = *texts;
    return true;
}

static bool list_file(const struct reader *reader, struct model *model, const char *given)
{
    struct model_file *file = arena_array(&model->lasting, 1, sizeof *file, reader->error);
    const char *path = arena_text(&model->lasting, given, reader->error);
    if (!file || !path)
        return false;
    *file = (struct model_file){model->files, path, memory_table_find(reader->host.tables, path)};
    model->files = file;
    return true;
}

static bool bind_files(struct binding *binding, const struct node *node, larmor_value *value)
{
    const struct reader *reader = &binding->reader;
    struct model *model = binding->builder->model;
    const bool many = binding->parameter->type == LARMOR_TYPE_FILE_LIST;
    if (many ? !file_list_read(reader, node, binding->parameter->name, value)
             : !read_input_path(reader, node, binding->parameter->name, &value->text))
        return false;
    value->text = many ? *value->texts : value->text;
    model->labours++;
    for (size_t i = 0; !model->renewed && i < (many ? value->count : 1); i++)
        if (!list_file(reader, model, many ? value->texts[i] : value->text))
            return false;
    binding->identity = "";
    node_print(binding->resolved, node);
    return true;
}

static bool bind_method(struct binding *binding, const struct node *node, larmor_value *value)
{
    const struct instance *instance = binding->nesting->create(
        binding->builder, node, LARMOR_KIND_METHOD, binding->nesting->depth);
    if (!instance)
        return false;
    value->method = &instance->method;
    binding->method = instance;
    binding->identity = instance->identity;
    fputs(instance->resolved, binding->resolved);
    return true;
}

static bool bind_field(struct binding *binding, const struct node *node, larmor_value *value)
{
    struct field_list list;
    if (!binding->nesting->create_fields(binding->builder, node, binding->nesting->depth, &list))
        return false;
    value->field = base_field_new(&list, binding->reader.arena, binding->reader.error);
    binding->identity = list.identity;
    fputs(list.resolved, binding->resolved);
    return value->field;
}

static bool bind_parts(const struct binding *binding, const struct node *node, larmor_value *value)
{
    const struct scenario *scenario = binding->builder->scenario;
    value->count = items_count(node);
    if (!value->count || !part_list_find(scenario, node, 0))
        return read_refuse(&binding->reader, node, binding->parameter->name,
                           "a list of parts, as in [{name: ball, inside: {sphere: {radius: 1}}}]");
    part_list_print(binding->resolved, scenario, node, binding->table, binding->parameter);
    return true;
}

static bool bind_value(struct binding *binding, const struct node *node, larmor_value *value)
{
    const larmor_parameter *parameter = binding->parameter;
    const struct reader *reader = &binding->reader;
    switch (parameter->type) {
    case LARMOR_TYPE_REAL:
        if (!read_real(reader, node, parameter->name, parameter->unit, &value->real))
            return false;
        fputs(decimal_of(value->real).text, binding->resolved);
        return check_range(binding, node, value->real);
    case LARMOR_TYPE_INTEGER:
        return bind_integer(binding, node, value);
    case LARMOR_TYPE_BOOLEAN:
        if (!read_boolean(reader, node, parameter->name, &value->boolean))
            return false;
        fputs(value->boolean ? "true" : "false", binding->resolved);
        return true;
    case LARMOR_TYPE_VECTOR:
    case LARMOR_TYPE_REAL_LIST:
        return bind_reals(binding, node, value);
    case LARMOR_TYPE_REAL_MAP:
        return bind_map(binding, node, value);
    case LARMOR_TYPE_TEXT:
        if (!read_text(reader, node, parameter->name, &value->text) ||
            !check_choice(binding, node, &value->text))
            return false;
        quote_yaml(binding->resolved, value->text);
        return true;
    case LARMOR_TYPE_TEXT_VECTOR:
        return bind_texts(binding, node, value);
    case LARMOR_TYPE_TEXT_LIST:
        return bind_text_list(binding, node, value);
    case LARMOR_TYPE_FILE:
    case LARMOR_TYPE_FILE_LIST:
        return bind_files(binding, node, value);
    case LARMOR_TYPE_METHOD:
        return bind_method(binding, node, value);
    case LARMOR_TYPE_FIELD:
        return bind_field(binding, node, value);
    case LARMOR_TYPE_PARTS:
        return bind_parts(binding, node, value);
    }
    return false;
}

static bool bind_argument(struct binding *binding, const larmor_plugin *plugin,
                          const struct node *spec, struct argument *argument,
                          struct arguments *arguments)
{
    const larmor_parameter *parameter = binding->parameter = argument->parameter;
    const struct reader *reader = &binding->reader;
    const struct node *node = argument->node;
    argument->value.given = node;
    if (!node && parameter->required)
        return error_input(reader->error, spec->place,
                           "%s %s lacks \"%s\" (%s); write {name: %s, %s: ...}",
                           loader_kind_name(plugin->kind), plugin->name, parameter->name,
                           parameter->help ? parameter->help : type_name(parameter->type),
                           plugin->name, parameter->name);
    if (!node && !parameter->fallback)
        return true;
    if (!node) {
        const char *source =
            arena_format(reader->arena, reader->error, "a default of plugin %s", plugin->name);
        node = source ? node_parse_string(parameter->fallback, source, reader->arena, reader->error)
                      : NULL;
    }
    struct draft draft;
    if (!node || !draft_open(&draft, reader->error))
        return false;
    binding->resolved = draft.stream;
    binding->identity = NULL;
    binding->method = NULL;
    const bool bound = bind_value(binding, node, &argument->value);
    const char *text = draft_close(&draft, reader->arena, reader->error);
    if (!bound || !text)
        return false;
    const larmor_parameter *owner = NULL;
    if (parts_key_of(binding->table, parameter, &owner))
        return true;
    argument->method = binding->method;
    arguments->resolved = arena_format(reader->arena, reader->error, "%s, %s: %s",
                                       arguments->resolved, parameter->name, text);
    const char *identity = binding->identity ? binding->identity : text;
    if (*identity && argument->node &&
        !(parameter->fallback && strcmp(text, parameter->fallback) == 0))
        arguments->identity = arena_format(reader->arena, reader->error, "%s, %s: %s",
                                           arguments->identity, parameter->name, identity);
    return arguments->resolved && arguments->identity;
}

bool arguments_bind(const struct model_builder *builder, const larmor_plugin *plugin,
                    const struct node *spec, const struct nesting *nesting,
                    struct arguments *arguments)
{
    struct arena *arena = &builder->model->arena;
    struct error *error = builder->error;
    struct binding binding = {builder, scenario_reader(builder->scenario, arena, error),
                              plugin->parameters, .nesting = nesting};
    size_t count = 0;
    while (plugin->parameters && plugin->parameters[count].name)
        count++;
    const char **keys = arena_array(arena, count + 1, sizeof *keys, error);
    const struct node **found = arena_array(arena, count + 1, sizeof(const struct node *), error);
    struct argument *argument = arena_array(arena, count, sizeof *argument, error);
    if (!keys || !found || !argument)
        return false;
    keys[0] = "name";
    size_t key_count = 1;
    for (const larmor_parameter *row = plugin->parameters, *owner = NULL; row && row->name; row++)
        if (!parts_key_of(plugin->parameters, row, &owner))
            keys[key_count++] = row->name;
    const char *opening = arena_format(arena, error, "{name: %s", plugin->name);
    if (!opening || !read_keys(&binding.reader, spec->kind == NODE_MAP ? spec : NULL, plugin->name,
                               keys, key_count, found))
        return false;
    *arguments = (struct arguments){argument, count, opening, opening};
    for (size_t k = 0; k < count; k++) {
        const larmor_parameter *row = &plugin->parameters[k];
        const larmor_parameter *owner = NULL;
        const char *key = parts_key_of(plugin->parameters, row, &owner);
        const struct node *parts = key ? argument[owner - plugin->parameters].node : NULL;
        argument[k] = (struct argument){row, key ? NULL : *++found, {0}, NULL};
        if (key && !parts)
            continue;
        if ((key && !(argument[k].node = part_list_gather(&binding.reader, parts, row, key))) ||
            !bind_argument(&binding, plugin, spec, &argument[k], arguments))
            return false;
    }
    arguments->resolved = arena_format(arena, error, "%s}", arguments->resolved);
    arguments->identity = arena_format(arena, error, "%s}", arguments->identity);
    return arguments->resolved && arguments->identity;
}

const struct argument *creation_argument(const struct creation *creation, const char *name)
{
    for (size_t k = 0; name && k < creation->arguments.count; k++)
        if (strcmp(creation->arguments.argument[k].parameter->name, name) == 0)
            return &creation->arguments.argument[k];
    return NULL;
}
