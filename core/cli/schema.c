/* The command `larmor schema`: a JSON Schema of scenarios, with every plugin that can be found. */
#include "cli/cli.h"

#include "base/decimal.h"
#include "base/json.h"
#include "base/number.h"
#include "base/quote.h"
#include "document/parse.h"
#include "loader/arguments.h"
#include "loader/identifiers.h"
#include "quantity/circuits.h"
#include "quantity/interacting.h"
#include "templates.h"

#include <math.h>
#include <string.h>

struct writer {
    FILE *out;
    struct arena *arena;
    struct error *error;
};

static void print_node(FILE *out, const struct node *node);

static void print_scalar(FILE *out, const struct node *node)
{
    double number = 0;
    const char *end = node->quoted ? NULL : number_scan(node->text, '.', &number);
    if (end && !*end && isfinite(number))
        fputs(decimal_of(number).text, out);
    else if (!node->quoted && (strcmp(node->text, "true") == 0 || strcmp(node->text, "false") == 0))
        fputs(node->text, out);
    else
        quote_json(out, node->text);
}

/* Prints a map's members. A key that YAML's << has merged in is skipped if the map has it
 * already. */
static void print_members(struct json *object, const struct node *map)
{
    for (size_t i = 0; i < map->count; i++) {
        bool repeated = false;
        for (size_t before = 0; before < i; before++)
            repeated |= strcmp(node_key(map, before)->text, node_key(map, i)->text) == 0;
        if (repeated)
            continue;
        json_key(object, node_key(map, i)->text);
        print_node(object->out, node_value(map, i));
    }
}

static void print_node(FILE *out, const struct node *node)
{
    if (node->kind == NODE_MAP) {
        struct json object = {out, 0};
        print_members(&object, node);
        json_close(&object);
    } else if (node->kind == NODE_LIST) {
        fputc('[', out);
        for (size_t i = 0; i < node->count; i++) {
            fputs(i ? ", " : "", out);
            print_node(out, node->items[i]);
        }
        fputc(']', out);
    } else if (node->kind == NODE_SCALAR) {
        print_scalar(out, node);
    } else {
        fputs("null", out);
    }
}

static const char *schema_of_type(larmor_type type)
{
#define REFERENCE(name) "{\"$ref\": \"#/definitions/" name "\"}"
    static const char *const schemas[] = {
        [LARMOR_TYPE_REAL] = REFERENCE("number"),
        [LARMOR_TYPE_INTEGER] = REFERENCE("whole"),
        [LARMOR_TYPE_BOOLEAN] = "{\"type\": \"boolean\"}",
        [LARMOR_TYPE_VECTOR] = REFERENCE("vector"),
        [LARMOR_TYPE_REAL_LIST] = REFERENCE("numbers"),
        [LARMOR_TYPE_REAL_MAP] = REFERENCE("named_numbers"),
        [LARMOR_TYPE_TEXT] = REFERENCE("text"),
        [LARMOR_TYPE_TEXT_VECTOR] = REFERENCE("three_texts"),
        [LARMOR_TYPE_FILE] = REFERENCE("text"),
        [LARMOR_TYPE_METHOD] = REFERENCE("method"),
        [LARMOR_TYPE_FIELD] = REFERENCE("fields"),
        [LARMOR_TYPE_TEXT_LIST] = REFERENCE("texts"),
        [LARMOR_TYPE_FILE_LIST] = REFERENCE("texts"),
        [LARMOR_TYPE_PARTS] = REFERENCE("parts"),
    };
#undef REFERENCE
    return schemas[type];
}

static bool print_choices(const struct writer *writer, const char *choices)
{
    fputc('[', writer->out);
    for (const char *at = choices; *at; at += strspn(at, ", ")) {
        const size_t length = strcspn(at, ",");
        const char *choice = arena_copy(writer->arena, at, length, writer->error);
        if (!choice)
            return false;
        fputs(at == choices ? "" : ", ", writer->out);
        print_scalar(writer->out, &(struct node){.kind = NODE_SCALAR, .text = choice});
        at += length;
    }
    fputc(']', writer->out);
    return true;
}

static bool print_parameter(const struct writer *writer, const larmor_parameter *parameter)
{
    struct draft draft;
    if (!draft_open(&draft, writer->error))
        return false;
    if (parameter->help)
        fprintf(draft.stream, "%s\n\n", parameter->help);
    arguments_describe(draft.stream, parameter);
    const char *description = draft_close(&draft, writer->arena, writer->error);
    if (!description)
        return false;
    struct json object = {writer->out, 0};
    json_text(&object, "description", description);
    const bool enumerated = parameter->choices && parameter->type != LARMOR_TYPE_TEXT_LIST;
    json_key(&object, enumerated ? "enum" : "allOf");
    if (!enumerated)
        fprintf(writer->out, "[%s]", schema_of_type(parameter->type));
    else if (!print_choices(writer, parameter->choices))
        return false;
    /* A default that is not valid YAML is left out here; a run that needs it reports the error. */
    struct error ignored;
    const struct node *fallback =
        parameter->fallback ? node_parse_string(parameter->fallback, "", writer->arena, &ignored)
                            : NULL;
    if (fallback) {
        json_key(&object, "default");
        print_node(writer->out, fallback);
    }
    json_close(&object);
    return true;
}

/* What a map with this plugin's name may hold. */
static bool print_keys(const struct writer *writer, const larmor_plugin *plugin)
{
    static const larmor_parameter none = {0};
    const larmor_parameter *table = plugin->parameters ? plugin->parameters : &none;
    const larmor_parameter *owner = NULL;
    FILE *out = writer->out;
    fprintf(out,
            "{\"if\": {\"required\": [\"name\"], \"properties\": {\"name\": {\"const\": \"%s\"}}}, "
            "\"then\": {\"additionalProperties\": false, \"required\": [\"name\"",
            plugin->name);
    for (const larmor_parameter *parameter = table; parameter->name; parameter++) {
        if (parameter->required && !parts_key_of(table, parameter, &owner)) {
            fputs(", ", out);
            quote_json(out, parameter->name);
        }
    }
    fputs("], \"properties\": ", out);
    struct json properties = {out, 0};
    json_key(&properties, "name");
    fputs("true", out);
    for (const larmor_parameter *parameter = table; parameter->name; parameter++) {
        if (parts_key_of(table, parameter, &owner))
            continue;
        json_key(&properties, parameter->name);
        if (!print_parameter(writer, parameter))
            return false;
    }
    fputs("}}}", out);
    return true;
}

/* A plugin is its name, or a map of its name and its parameters. A name has only letters, digits,
 * - and _. */
static bool print_plugins(const struct writer *writer, struct json *definitions, larmor_kind kind,
                          const larmor_plugin *const *plugins)
{
    FILE *out = writer->out;
    const char *word = loader_kind_name(kind);
    json_key(definitions, word);
    fprintf(out,
            "{\"if\": {\"type\": \"object\"}, \"else\": {\"$ref\": \"#/definitions/%s_name\"}, "
            "\"then\": {\"required\": [\"name\"], \"allOf\": [{\"properties\": {\"name\": "
            "{\"$ref\": \"#/definitions/%s_name\"}}}",
            word, word);
    for (const larmor_plugin *const *plugin = plugins; *plugin; plugin++) {
        fputs((*plugin)->kind == kind ? ", " : "", out);
        if ((*plugin)->kind == kind && !print_keys(writer, *plugin))
            return false;
    }
    fprintf(out, "]}}, \"%s_name\": {\"anyOf\": [false", word);
    for (const larmor_plugin *const *plugin = plugins; *plugin; plugin++) {
        if ((*plugin)->kind != kind)
            continue;
        struct json choice = {out, 0};
        fputs(", ", out);
        json_text(&choice, "const", (*plugin)->name);
        json_text(&choice, "description", (*plugin)->description);
        json_close(&choice);
    }
    fputs("]}", out);
    return true;
}

static void print_words(struct json *definitions, const char *name, const char *const *words,
                        size_t count)
{
    struct json object = json_open(definitions, name);
    json_texts(&object, "enum", words, count);
    json_close(&object);
}

static void print_columns(struct json *definitions)
{
    const char *names[LIMIT_QUANTITIES];
    size_t count = 0;
    for (const struct built_in *row = built_ins; row->name; row++)
        if (!(row->properties & ALWAYS_WRITTEN))
            names[count++] = row->name;
    for (const struct circuit *row = circuits; row->derive; row++)
        names[count++] = row->name;
    names[count++] = INTERACTION_WORK;
    for (size_t k = 0; k < COLUMN_SETS; k++)
        names[count++] = column_sets[k];
    print_words(definitions, "column_name", names, count);
}

/* Appends the definitions of the shapes to the template, as stops or as volumes of sources. A
 * volume's numbers may be scans. */
static void write_shapes(FILE *out, bool volume)
{
    const char *name = volume ? "volume" : "shape";
    fprintf(out, "  %s_size: &size {<<: *%s}\n", name, volume ? "scanned" : "number");
    fprintf(out, "  %s_point: &point {<<: *%svector}\n", name, volume ? "scanned_" : "");
    fprintf(out, "  %s_way: &way {<<: *%sdirection}\n", name, volume ? "scanned_" : "");
    fprintf(out,
            "  %s:\n    <<: *closed\n    minProperties: 1\n    maxProperties: 1\n    properties:\n",
            name);
    for (const struct shape_kind *const *kind = shape_kinds; *kind; kind++)
        if (!volume || (*kind)->fill)
            fprintf(out, "      %s: %s\n", (*kind)->name, (*kind)->schema);
}

static const struct node *read_template(const struct writer *writer)
{
    struct draft draft;
    if (!draft_open(&draft, writer->error))
        return NULL;
    for (const char *const *line = template_schema_yaml; *line; line++)
        fputs(*line, draft.stream);
    write_shapes(draft.stream, false);
    write_shapes(draft.stream, true);
    const char *yaml = draft_close(&draft, writer->arena, writer->error);
    return yaml ? node_parse_string(yaml, "the schema", writer->arena, writer->error) : NULL;
}

static int print_schema(struct invocation *invocation)
{
    const struct writer writer = {stdout, &invocation->arena, &invocation->context->error};
    const larmor_plugin *const *plugins = open_every_plugin(invocation);
    const struct node *own = plugins ? read_template(&writer) : NULL;
    struct name_list identifiers;
    if (!own || !identifiers_list(&invocation->context->loader, false, &identifiers, writer.error))
        return exit_status(invocation, false);
    const char *species[NAMED_SPECIES];
    species_list(species);

    struct json schema = {writer.out, 0};
    json_text(&schema, "$schema", "http://json-schema.org/draft-07/schema#");
    json_text(&schema, "title", "A Larmor scenario");
    print_members(&schema, node_get(own, "scenario"));
    struct json definitions = json_open(&schema, "definitions");
    print_members(&definitions, node_get(own, "definitions"));
    print_words(&definitions, "species_name", species, NAMED_SPECIES);
    print_words(&definitions, "warning_identifier", identifiers.names, identifiers.count);
    print_columns(&definitions);
    if (!print_plugins(&writer, &definitions, LARMOR_KIND_FIELD, plugins) ||
        !print_plugins(&writer, &definitions, LARMOR_KIND_METHOD, plugins) ||
        !print_plugins(&writer, &definitions, LARMOR_KIND_INTERACTION, plugins))
        return exit_status(invocation, false);
    json_close(&definitions);
    json_close(&schema);
    putchar('\n');
    return 0;
}

const struct command command_schema = {
    .name = "schema",
    .operands = "",
    .flags = FLAG(PLUGIN_DIR),
    .summary = "print a JSON Schema of scenarios, for editors",
    .details = "Prints a JSON Schema of scenarios, with the parameters of every plugin that\n"
               "`larmor list` shows. An editor that has the YAML language server completes keys\n"
               "from it, in a scenario that begins with:\n\n"
               "    # yaml-language-server: $schema=larmor.schema.json",
    .run = print_schema,
};
