/* Looks up, prints and edits trees of nodes. */
#include "document/node.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/quote.h"

#include <stdlib.h>
#include <string.h>

enum {
    EXCERPT = 36 /* bytes shown on each side of a fault in a text */
};

/* The pair that has this key, preferring the same letter case; map->count if none has. */
static size_t find_pair(const struct node *map, const char *key)
{
    size_t found = map->count;
    for (size_t i = 0; i < map->count; i++) {
        if (strcmp(key, node_key(map, i)->text) == 0)
            return i;
        if (found == map->count && name_equal(key, node_key(map, i)->text))
            found = i;
    }
    return found;
}

const struct node *node_get(const struct node *map, const char *key)
{
    if (!map || map->kind != NODE_MAP)
        return NULL;
    const size_t i = find_pair(map, key);
    return i < map->count && node_value(map, i)->kind != NODE_NULL ? node_value(map, i) : NULL;
}

bool node_has(const struct node *tree, const struct node *node)
{
    bool found = tree == node;
    for (size_t i = 0; !found && i < tree->count; i++)
        found = node_has(tree->kind == NODE_MAP ? node_value(tree, i) : tree->items[i], node);
    return found;
}

void node_print(FILE *out, const struct node *node)
{
    if (node->kind == NODE_NULL) {
        fputs("null", out);
        return;
    }
    if (node->kind == NODE_SCALAR) {
        quote_yaml(out, node->text);
        return;
    }
    const bool map = node->kind == NODE_MAP;
    fputc(map ? '{' : '[', out);
    for (size_t i = 0; i < node->count; i++) {
        if (map && i >= node->own && find_pair(node, node_key(node, i)->text) < i)
            continue;
        fputs(i ? ", " : "", out);
        if (map) {
            node_print(out, node_key(node, i));
            fputs(": ", out);
        }
        node_print(out, map ? node_value(node, i) : node->items[i]);
    }
    fputc(map ? '}' : ']', out);
}

const char *node_to_string(const struct node *node, struct arena *arena, struct error *error)
{
    struct draft draft;
    if (!draft_open(&draft, error))
        return NULL;
    node_print(draft.stream, node);
    return draft_close(&draft, arena, error);
}

struct place node_place_at(const struct node *scalar, size_t offset)
{
    struct place place = scalar->place;
    if (scalar->verbatim)
        place.column += (uint32_t)offset + scalar->quoted;
    return place;
}

static bool starts_character(char c)
{
    return (c & 0xc0) != 0x80;
}

void node_append_excerpt(struct error *error, const struct node *scalar, size_t offset)
{
    const char *text = scalar->text;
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

bool node_refuse_at(struct error *error, const struct node *scalar, size_t offset,
                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_vset(error, LARMOR_BAD_INPUT, node_place_at(scalar, offset), format, arguments);
    va_end(arguments);
    node_append_excerpt(error, scalar, offset);
    return false;
}

struct edit {
    const struct node *root, *value;
    struct arena *arena;
    struct error *error;
};

static const struct node *new_scalar(const struct edit *edit, const char *text)
{
    struct node *node = arena_array(edit->arena, 1, sizeof *node, edit->error);
    if (node)
        *node = (struct node){edit->value->place, NODE_SCALAR, .text = text};
    return node;
}

/* A copy of a list or a map, with room for one more pair. An absent or null node becomes an empty
 * map, and a scalar X becomes {name: X}. */
static struct node *copy_collection(const struct edit *edit, const struct node *old)
{
    const size_t count = !old ? 0 : (size_t)old->count * (old->kind == NODE_MAP ? 2 : 1);
    struct node *node = arena_array(edit->arena, 1, sizeof *node, edit->error);
    const struct node **items =
        arena_array(edit->arena, count + 4, sizeof(const struct node *), edit->error);
    if (!node || !items)
        return NULL;
    *node = (struct node){old ? old->place : edit->value->place, NODE_MAP, .text = ""};
    if (old && old->kind == NODE_SCALAR) {
        items[0] = new_scalar(edit, "name");
        items[1] = old;
        node->count = node->own = 1;
        if (!items[0])
            return NULL;
    } else if (old && old->kind != NODE_NULL) {
        *node = *old;
        memcpy(items, old->items, count * sizeof(const struct node *));
    }
    node->items = items;
    node->edited = true;
    return node;
}

static const struct node **find_item(const struct edit *edit, struct node *list, const char *key)
{
    char *end = NULL;
    const unsigned long index = strtoul(key, &end, 10);
    if (*key >= '0' && *key <= '9' && !*end && index < list->count)
        return &list->items[index];
    error_set(edit->error, LARMOR_BAD_INPUT, edit->value->place,
              "\"%s\" is not an index into this list of %u; put an item's number there, counting "
              "from 0, as in particles.0.position",
              key, list->count);
    return NULL;
}

static bool has_constant(const struct node *node, const char *name)
{
    const struct node *constants = node_get(node, "constants");
    const size_t k =
        constants && constants->kind == NODE_MAP ? find_pair(constants, name) : SIZE_MAX;
    bool found =
        constants && k < constants->count && strcmp(node_key(constants, k)->text, name) == 0;
    for (size_t i = 0; !found && i < node->count; i++)
        found = has_constant(node->kind == NODE_MAP ? node_value(node, i) : node->items[i], name);
    return found;
}

/* Letter case counts in expressions, so R0 does not stand for the constant r0 if there is also an
 * R0. */
static const struct node **find_or_add_pair(const struct edit *edit, struct node *map,
                                            const char *key, bool of_constants)
{
    size_t i = find_pair(map, key);
    if (i == map->count || (of_constants && strcmp(node_key(map, i)->text, key) != 0 &&
                            has_constant(edit->root, key))) {
        i = map->own;
        memmove(&map->items[2 * i + 2], &map->items[2 * i],
                2 * (map->count - i) * sizeof(const struct node *));
        map->count++;
        map->own++;
        map->items[2 * i] = new_scalar(edit, key);
        map->items[2 * i + 1] = NULL;
    }
    return map->items[2 * i] ? &map->items[2 * i + 1] : NULL;
}

static const struct node *set_below(const struct edit *edit, const struct node *old,
                                    const char *path, int depth, bool of_constants)
{
    const size_t length = strcspn(path, ".");
    if (!length || depth > LIMIT_NESTING) {
        error_set(edit->error, LARMOR_BAD_INPUT, edit->value->place,
                  "this is not a dotted path; write one such as time.step");
        return NULL;
    }
    const char *key = arena_copy(edit->arena, path, length, edit->error);
    struct node *node = key ? copy_collection(edit, old) : NULL;
    if (!node)
        return NULL;
    /* A list of one stands for its item, as it does in a scenario. */
    if (node->kind == NODE_LIST && node->count == 1 && (*key < '0' || *key > '9')) {
        node->items[0] = set_below(edit, node->items[0], path, depth + 1, of_constants);
        return node->items[0] ? node : NULL;
    }
    const struct node **slot = node->kind == NODE_LIST
                                   ? find_item(edit, node, key)
                                   : find_or_add_pair(edit, node, key, of_constants);
    if (!slot)
        return NULL;
    *slot = path[length]
                ? set_below(edit, *slot, path + length + 1, depth + 1, name_equal(key, "constants"))
                : edit->value;
    return *slot ? node : NULL;
}

const struct node *node_set(const struct node *root, const char *path, const struct node *value,
                            struct arena *arena, struct error *error)
{
    const struct edit edit = {root, value, arena, error};
    return set_below(&edit, root, path, 0, false);
}
