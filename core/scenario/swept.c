/* Follows a sweep's path through the scenario, and refuses one that would change nothing. */
#include "scenario/swept.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/number.h"
#include "scenario/parts.h"
#include "scenario/uses.h"

#include <stdlib.h>

enum {
    FIELD,
    METHOD,
    INTERACTIONS,
    STOP,
    CONSTANTS,
    SECTIONS,
    MOST_OFFERED = 64
};
static const char *const sections[SECTIONS] = {"field", "method", "interactions", "stop",
                                               "constants"};

static bool is_index(const char *key)
{
    return *key && !key[strspn(key, "0123456789")];
}

/* As in node_set, a list of one stands for its item. */
static const struct node *see_through(const struct node *node, const char *key)
{
    while (node->kind == NODE_LIST && node->count == 1 && !is_index(key))
        node = node->items[0];
    return node;
}

static const struct node *child_of(const struct node *node, const char *key)
{
    if (node->kind != NODE_LIST)
        return node_get(node, key);
    const unsigned long index = is_index(key) ? strtoul(key, NULL, 10) : node->count;
    return index < node->count ? node->items[index] : NULL;
}

/* Searches below a node for a key of this name. `path` holds the node's path, and gets the
 * key's. */
static bool find_key(const struct node *node, const char *name, char *path, size_t size)
{
    const size_t length = strlen(path);
    for (size_t i = 0; i < node->count; i++) {
        const bool map = node->kind == NODE_MAP;
        if (map)
            snprintf(path + length, size - length, ".%s", node_key(node, i)->text);
        else
            snprintf(path + length, size - length, ".%zu", i);
        if ((map && strcmp(node_key(node, i)->text, name) == 0) ||
            find_key(map ? node_value(node, i) : node->items[i], name, path, size))
            return true;
    }
    return false;
}

/* Refuses a key that `parent` lacks, and suggests another. The first `known` bytes of the path lead
 * to the parent, and include the dot after it. */
static bool refuse_key(const struct reader *reader, const struct node *root,
                       const struct swept *swept, const struct node *parent, size_t known,
                       const char *key)
{
    const char *names[MOST_OFFERED];
    size_t count = 0;
    error_set(reader->error, LARMOR_BAD_INPUT, swept->place,
              "the sweep's \"%.100s\" names nothing in the scenario", swept->path);
    for (size_t i = 0; parent->kind == NODE_MAP && i < parent->count && count < MOST_OFFERED; i++)
        names[count++] = node_key(parent, i)->text;
    const char *nearest = name_nearest(key, names, count);
    const char *last = strrchr(swept->path, '.');
    char elsewhere[4 * LIMIT_NAME];
    bool found = false;
    for (size_t k = 0; last && !found && k < SECTIONS; k++) {
        snprintf(elsewhere, sizeof elsewhere, "%s", sections[k]);
        found = node_get(root, sections[k]) &&
                find_key(node_get(root, sections[k]), last + 1, elsewhere, sizeof elsewhere);
    }
    if (!nearest && found)
        error_append(reader->error, "; did you mean \"%s\"?", elsewhere);
    else if (nearest)
        error_append(reader->error, "; did you mean \"%.*s%s%s\"?", (int)known, swept->path,
                     nearest, swept->path + known + strlen(key));
    else if (parent->kind == NODE_LIST)
        error_append(reader->error, "; after \"%.*s\" put an item's number, from 0 to %d",
                     (int)known, swept->path, (int)parent->count - 1);
    else
        error_append(reader->error, "; write \"%.*s%.60s\" there first, with any value", (int)known,
                     swept->path, key);
    return false;
}

/* Refuses a sweep of a constant that no expression would see. `owner` is the root or the plugin
 * whose `constants` has the `key`. */
static bool accept_constant(const struct reader *reader, const struct node *root,
                            const struct node *owner, const char *key, struct swept *swept)
{
    const struct node *constants = node_get(owner, "constants");
    const char *name = key;
    for (size_t i = 0; i < constants->count; i++)
        if (node_value(constants, i) == node_get(constants, key) &&
            name_equal(node_key(constants, i)->text, key))
            name = node_key(constants, i)->text;
    const struct uses uses = uses_of_constant(root, owner, name);
    swept->constant = owner == root ? name : NULL;
    if (uses.hiding)
        return error_input(
            reader->error, uses.hiding->place,
            "this constant hides the scenario's \"%s\", so the sweep would not reach "
            "it; remove it, or sweep it by its own path",
            name);
    return uses.seen ||
           error_input(
               reader->error, swept->place,
               "no expression uses \"%.100s\", so every run of the sweep would be the same; "
               "use it, or sweep another number",
               swept->path);
}

static bool find_section(const struct reader *reader, const struct swept *swept, size_t *section)
{
    const size_t length = strcspn(swept->path, ".");
    const char *first = arena_copy(reader->arena, swept->path, length, reader->error);
    if (!first)
        return false;
    *section = name_find(first, sections, SECTIONS);
    if (*section < SECTIONS)
        return true;
    const char *nearest = name_nearest(first, sections, SECTIONS);
    error_set(reader->error, LARMOR_BAD_INPUT, swept->place, "a sweep cannot take \"%.100s\"",
              swept->path);
    if (nearest)
        error_append(reader->error, "; did you mean \"%s%s\"?", nearest, swept->path + length);
    else
        error_append(reader->error, "; %s",
                     name_equal(first, "particles") ? "put a scan in the place of that number"
                     : name_equal(first, "time")
                         ? "for steps and tolerances use \"compare\""
                         : "begin the path with field, method, interactions, stop or constants");
    return false;
}

bool swept_follow_path(const struct reader *reader, const struct node *root, struct swept *swept,
                       const struct node **number)
{
    size_t section = 0;
    if (!find_section(reader, swept, &section))
        return false;
    swept->of_stop = section == STOP;
    const struct node *node = root;
    const struct node *owner = NULL; /* the map whose `constants` the path has just entered */
    for (const char *at = swept->path; at; at = strchr(at, '.') ? strchr(at, '.') + 1 : NULL) {
        const char *key = arena_copy(reader->arena, at, strcspn(at, "."), reader->error);
        if (!key)
            return false;
        const struct node *parent = see_through(node, key);
        double value = 0;
        const bool of_plugin =
            section < STOP && parent != root &&
            (parent->kind == NODE_SCALAR ? !number_scan(parent->text, '.', &value)
                                         : node_get(parent, "name") != NULL);
        if (name_equal(key, "name"))
            return error_input(
                reader->error, swept->place,
                "a sweep takes numbers, and not names; for several methods use \"compare\"");
        /* A list's commas can be judged only as it is written, before an item is replaced. */
        if (parent->kind == NODE_LIST && !read_commas(reader, parent, swept->path))
            return false;
        node = child_of(parent, key);
        swept->of_stop |= section == FIELD && node && node == part_shape_node(parent);
        if (node && owner && !strchr(at, '.') && !accept_constant(reader, root, owner, key, swept))
            return false;
        owner = node && node->kind == NODE_MAP && name_equal(key, "constants") ? parent : NULL;
        if (!node && !(of_plugin && *key && !strchr(at, '.')))
            return refuse_key(reader, root, swept, parent, (size_t)(at - swept->path), key);
    }
    *number = node;
    if (node && node->kind != NODE_SCALAR)
        return error_input(
            reader->error, swept->place,
            "\"%.100s\" is not one number; go on to one, as in \"%.100s.%s\"", swept->path,
            swept->path,
            node->kind == NODE_MAP && node->count ? node_key(node, node->count - 1)->text : "0");
    return true;
}
