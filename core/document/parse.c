/* Builds nodes from libyaml's events. Its document API would hide repeated keys and would let
 * nesting and aliases grow without limit. */
#include "document/parse.h"

#include "base/bounds.h"
#include "base/names.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

struct anchor {
    const char *name;
    const struct node *node; /* NULL while its node is still open */
};

struct parser {
    yaml_parser_t yaml;
    yaml_event_t event;
    const struct text *text;
    bool lines;
    struct arena *arena;
    struct error *error;
    void *anchors;
    const struct node **stack; /* the items of the open lists and maps */
    size_t height, capacity;
    size_t weight;
};

static struct place place_of(const struct parser *parser, yaml_mark_t mark)
{
    return (struct place){parser->text->path, parser->lines ? (uint32_t)mark.line + 1 : 0,
                          (uint32_t)mark.column + 1};
}

static bool indented_by_tab(const struct text *text, size_t line)
{
    const char *at = text->data;
    for (; line && at; line--) {
        at = strchr(at, '\n');
        at = at ? at + 1 : NULL;
    }
    return at && at[strspn(at, " ")] == '\t';
}

static bool refuse_syntax(const struct parser *parser)
{
    const yaml_parser_t *yaml = &parser->yaml;
    if (yaml->error == YAML_MEMORY_ERROR)
        return error_memory(parser->error);
    if (yaml->error == YAML_READER_ERROR) {
        const larmor_text view = text_view(parser->text);
        struct place place = text_place(&view, view.data + yaml->problem_offset);
        place.line *= parser->lines;
        return error_input(parser->error, place, "%s; remove this character", yaml->problem);
    }
    const struct place place = place_of(parser, yaml->problem_mark);
    if (indented_by_tab(parser->text, yaml->problem_mark.line))
        return error_input(parser->error, place,
                           "this line is indented with a tab, which YAML forbids; use spaces");
    error_set(parser->error, LARMOR_BAD_INPUT, place, "invalid YAML: %s", yaml->problem);
    if (yaml->context && parser->lines)
        error_append(parser->error, " %s that starts on line %zu", yaml->context,
                     yaml->context_mark.line + 1);
    error_append(parser->error, "; check brackets, commas and indentation, and put quotes around "
                                "text that has any of : , # * [ ] { }");
    return false;
}

static bool next_event(struct parser *parser)
{
    yaml_event_delete(&parser->event);
    return yaml_parser_parse(&parser->yaml, &parser->event) || refuse_syntax(parser);
}

static int compare_anchors(const void *a, const void *b)
{
    return strcmp(((const struct anchor *)a)->name, ((const struct anchor *)b)->name);
}

static struct anchor *open_anchor(struct parser *parser, const char *name)
{
    struct anchor *anchor = arena_array(parser->arena, 1, sizeof *anchor, parser->error);
    if (anchor)
        anchor->name = arena_text(parser->arena, name, parser->error);
    if (!anchor || !anchor->name)
        return NULL;
    struct anchor **found = tsearch(anchor, &parser->anchors, compare_anchors);
    if (!found) {
        (void)error_memory(parser->error);
        return NULL;
    }
    (*found)->node = NULL;
    return *found;
}

static bool count_nodes(struct parser *parser, size_t weight, size_t depth)
{
    const struct place place = place_of(parser, parser->event.start_mark);
    parser->weight += weight;
    if (depth > LIMIT_NESTING)
        return error_input(parser->error, place,
                           "lists and maps are nested deeper than the limit of %d; flatten them",
                           LIMIT_NESTING);
    return parser->weight <= LIMIT_NODES ||
           error_input(parser->error, place,
                       "the scenario has more than the limit of %d values, with aliases expanded; "
                       "put the particles in a file",
                       LIMIT_NODES);
}

static const struct node *parse_alias(struct parser *parser, size_t depth)
{
    const struct anchor wanted = {(const char *)parser->event.data.alias.anchor, NULL};
    struct anchor *const *found = tfind(&wanted, &parser->anchors, compare_anchors);
    const struct node *node = found ? (*found)->node : NULL;
    if (!node) {
        error_set(parser->error, LARMOR_BAD_INPUT, place_of(parser, parser->event.start_mark),
                  "alias *%.60s %s", wanted.name,
                  found ? "is inside its own anchor; move it out"
                        : "has no anchor before it; define it with &, or put the text in quotes");
        return NULL;
    }
    return count_nodes(parser, node->weight, depth + node->depth) ? node : NULL;
}

static bool parse_scalar(struct parser *parser, struct node *node)
{
    const yaml_event_t *event = &parser->event;
    const char *text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    if (strlen(text) != length)
        return error_input(parser->error, node->place, "this text has a zero byte; remove it");
    node->quoted = event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    node->verbatim =
        event->end_mark.line == event->start_mark.line &&
        event->end_mark.index - event->start_mark.index == length + (node->quoted ? 2 : 0);
    if (!node->quoted && (!length || strcmp(text, "~") == 0 || name_equal("null", text)))
        return true;
    node->kind = NODE_SCALAR;
    node->text = arena_copy(parser->arena, text, length, parser->error);
    return node->text;
}

static bool push(struct parser *parser, const struct node *node)
{
    if (!array_reserve(&parser->stack, &parser->capacity, parser->height + 1,
                       sizeof(const struct node *), parser->error))
        return false;
    parser->stack[parser->height++] = node;
    return true;
}

static bool push_merged(struct parser *parser, const struct node *merged)
{
    for (size_t k = 0; k < (merged->kind == NODE_LIST ? merged->count : 1); k++) {
        const struct node *map = merged->kind == NODE_LIST ? merged->items[k] : merged;
        if (map->kind != NODE_MAP)
            return error_input(parser->error, map->place,
                               "<< merges maps only; give it the alias of a map");
        for (size_t i = 0; i < 2 * (size_t)map->count; i++)
            if (!push(parser, map->items[i]))
                return false;
    }
    return true;
}

/* Checks the keys on the stack from `base` on, and replaces a << by the pairs that it merges. */
static bool finish_map(struct parser *parser, size_t base, struct node *node)
{
    const struct node *merged = NULL;
    size_t kept = base;
    for (size_t i = base; i < parser->height; i += 2) {
        const struct node *key = parser->stack[i];
        if (key->kind != NODE_SCALAR)
            return error_input(parser->error, key->place,
                               "this key is not a name; write \"name: value\"");
        if (!merged && !key->quoted && strcmp(key->text, "<<") == 0) {
            merged = parser->stack[i + 1];
        } else {
            parser->stack[kept++] = key;
            parser->stack[kept++] = parser->stack[i + 1];
        }
    }
    parser->height = kept;
    node->own = (uint32_t)(kept - base) / 2;
    if (merged && !push_merged(parser, merged))
        return false;
    return (parser->height - base) / 2 <= LIMIT_MAP_KEYS ||
           error_input(parser->error, node->place,
                       "this map has more than the limit of %d keys; remove some", LIMIT_MAP_KEYS);
}

static const struct node *parse_node(struct parser *parser, size_t depth);

static bool parse_collection(struct parser *parser, size_t depth, struct node *node)
{
    const size_t base = parser->height;
    while (next_event(parser)) {
        if (parser->event.type == YAML_SEQUENCE_END_EVENT ||
            parser->event.type == YAML_MAPPING_END_EVENT) {
            if (node->kind == NODE_MAP && !finish_map(parser, base, node))
                return false;
            const size_t count = parser->height - base;
            node->count = (uint32_t)(node->kind == NODE_MAP ? count / 2 : count);
            node->items =
                arena_array(parser->arena, count, sizeof(const struct node *), parser->error);
            for (size_t i = 0; node->items && i < count; i++)
                node->items[i] = parser->stack[base + i];
            parser->height = base;
            return node->items;
        }
        const struct node *item = parse_node(parser, depth + 1);
        if (!item || !push(parser, item))
            return false;
        if (item->depth >= node->depth)
            node->depth = (uint8_t)(item->depth + 1);
    }
    return false;
}

static const yaml_char_t *anchor_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return event->data.scalar.anchor;
    return event->type == YAML_MAPPING_START_EVENT ? event->data.mapping_start.anchor
                                                   : event->data.sequence_start.anchor;
}

/* Parses one node, from the present event to the event that ends the node. */
static const struct node *parse_node(struct parser *parser, size_t depth)
{
    const yaml_event_type_t type = parser->event.type;
    if (type == YAML_ALIAS_EVENT)
        return parse_alias(parser, depth);
    const size_t weight = parser->weight;
    const size_t length = type == YAML_SCALAR_EVENT ? parser->event.data.scalar.length : 0;
    const char *name = (const char *)anchor_of(&parser->event);
    struct anchor *anchor = name ? open_anchor(parser, name) : NULL;
    struct node *node = arena_array(parser->arena, 1, sizeof *node, parser->error);
    if (!node || (name && !anchor) || !count_nodes(parser, 1 + length / 64, depth))
        return NULL;
    node->place = place_of(parser, parser->event.start_mark);
    node->text = "";
    if (type != YAML_SCALAR_EVENT)
        node->kind = type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
    if (type == YAML_SCALAR_EVENT ? !parse_scalar(parser, node)
                                  : !parse_collection(parser, depth, node))
        return NULL;
    node->weight = (uint32_t)(parser->weight - weight);
    if (anchor)
        anchor->node = node;
    return node;
}

static const struct node *parse_stream(struct parser *parser)
{
    const struct node *root = NULL;
    while (next_event(parser)) {
        if (parser->event.type == YAML_STREAM_END_EVENT && root)
            return root;
        if (parser->event.type == YAML_STREAM_END_EVENT) {
            struct node *empty = arena_array(parser->arena, 1, sizeof *empty, parser->error);
            if (empty)
                *empty = (struct node){place_of(parser, (yaml_mark_t){0}), .text = ""};
            return empty;
        }
        if (parser->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const struct place place = place_of(parser, parser->event.start_mark);
        const struct node *node = next_event(parser) ? parse_node(parser, 0) : NULL;
        if (!node)
            return NULL;
        if (root && root->kind != NODE_NULL && node->kind != NODE_NULL) {
            error_set(parser->error, LARMOR_BAD_INPUT, place,
                      "a second document starts here; keep one scenario in a file");
            return NULL;
        }
        root = root && node->kind == NODE_NULL ? root : node;
    }
    return NULL;
}

const struct node *node_parse(const struct text *text, bool lines, struct arena *arena,
                              struct error *error)
{
    struct parser parser = {.text = text, .lines = lines, .arena = arena, .error = error};
    if (!yaml_parser_initialize(&parser.yaml)) {
        (void)error_memory(error);
        return NULL;
    }
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)text->data, text->length);
    const struct node *root = parse_stream(&parser);
    if (!root)
        error_explain_memory(error, (struct place){text->path, 0, 0}, "this scenario",
                             "put its particles in a file");
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    while (parser.anchors) /* the root points to its anchor, which belongs to the arena */
        tdelete(*(struct anchor **)parser.anchors, &parser.anchors, compare_anchors);
    free(parser.stack);
    return root;
}

const struct node *node_parse_string(const char *yaml, const char *source, struct arena *arena,
                                     struct error *error)
{
    struct text text;
    if (!text_decode(&text, source, yaml, strlen(yaml), error))
        return NULL;
    const struct node *node = node_parse(&text, false, arena, error);
    text_free(&text);
    return node;
}

const struct node *node_apply_setting(const struct node *root, const char *setting,
                                      struct arena *arena, struct error *error)
{
    const size_t length = strcspn(setting, "=");
    const char *path = arena_copy(arena, setting, length, error);
    const char *source = path ? arena_format(arena, error, "--set %.100s", path) : NULL;
    if (!source)
        return NULL;
    if (!setting[length]) {
        error_set(error, LARMOR_BAD_INPUT, (struct place){source, 0, 0},
                  "there is no value; write KEY=VALUE, as in time.step=0.1");
        return NULL;
    }
    /* A bare "-" names a standard stream, but YAML would take it for the start of a list. */
    const char *yaml = strcmp(setting + length, "=-") == 0 ? "'-'" : setting + length + 1;
    const struct node *value = node_parse_string(yaml, source, arena, error);
    if (value && value->kind == NODE_SCALAR && !value->quoted && strstr(setting + length, " #")) {
        error_set(
            error, LARMOR_BAD_INPUT, value->place,
            "YAML would drop what follows \" #\"; quote the value, as in KEY='\"run #1.csv\"'");
        return NULL;
    }
    return value ? node_set(root, path, value, arena, error) : NULL;
}
