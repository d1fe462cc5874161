/* Searches the texts of a scenario for the names of its constants. */
#include "scenario/uses.h"

#include "base/names.h"
#include "base/number.h"
#include "scenario/parts.h"

#include <ctype.h>

static const char *const sections[] = {"field", "method", "interactions", "define"};

static bool is_letter_of_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool text_uses(const char *text, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = strstr(text, name); at; at = strstr(at + 1, name))
        if ((at == text || !is_letter_of_name(at[-1])) && !is_letter_of_name(at[length]))
            return true;
    return false;
}

struct search {
    const char *name;
    const struct node *wanted; /* the key of the plugin's constant; NULL for the scenario's */
    struct uses uses;
};

static const struct node *key_of_constant(const struct node *owner, const char *name)
{
    const struct node *constants = node_get(owner, "constants");
    for (size_t i = 0; constants && constants->kind == NODE_MAP && i < constants->count; i++)
        if (strcmp(node_key(constants, i)->text, name) == 0)
            return node_key(constants, i);
    return NULL;
}

/* Finds the expressions below a node that use the name. `own` is the enclosing plugin's constant of
 * that name, which hides the scenario's in that plugin's parts too, but not within a nested plugin.
 * The "m" of "2 m" is a unit, and no use. */
static void find_uses(const struct node *node, const struct node *own, struct search *search)
{
    double value = 0;
    const char *end = node->kind == NODE_SCALAR ? number_scan(node->text, '.', &value) : NULL;
    if (node->kind == NODE_SCALAR && text_uses(node->text, search->name) &&
        !(end && *end == ' ' && is_letter_of_name(end[1]))) {
        search->uses.seen |= own == search->wanted;
        search->uses.hiding = own && !search->wanted ? own : search->uses.hiding;
    }
    if (node->kind == NODE_MAP && !part_shape_node(node))
        own = key_of_constant(node, search->name);
    for (size_t i = 0; i < node->count; i++)
        find_uses(node->kind == NODE_MAP ? node_value(node, i) : node->items[i], own, search);
}

struct uses uses_of_constant(const struct node *root, const struct node *owner, const char *name)
{
    struct search search = {name, owner == root ? NULL : key_of_constant(owner, name), {0}};
    if (owner != root)
        find_uses(owner, NULL, &search);
    for (size_t k = 0; owner == root && k < COUNT_OF(sections); k++)
        if (node_get(root, sections[k]))
            find_uses(node_get(root, sections[k]), NULL, &search);
    return search.uses;
}

struct review {
    const struct node *root, *vary;
    const struct notifier *notifier;
};

static void tell_of_owner(const struct review *review, const struct node *owner)
{
    const struct node *constants = node_get(owner, "constants");
    for (size_t i = 0; constants && constants->kind == NODE_MAP && i < constants->count; i++) {
        const char *name = node_key(constants, i)->text;
        const struct node *value = node_value(constants, i);
        const bool changed = !value->place.line || (review->vary && node_has(review->vary, value));
        const struct uses uses = uses_of_constant(review->root, owner, name);
        if (uses.hiding && (changed || !uses.seen))
            notify_warning(review->notifier, WARNING_IDLE_CONSTANT, value->place,
                           "a plugin has its own constant \"%s\", which hides this one; remove "
                           "that, or change it by its own path, as in field.constants.%s",
                           name, name);
        else if (changed && !uses.seen)
            notify_warning(review->notifier, WARNING_IDLE_CONSTANT, value->place,
                           "no expression uses the constant \"%s\", so this value changes nothing; "
                           "check its name and its path",
                           name);
    }
}

static void tell_below(const struct review *review, const struct node *node)
{
    tell_of_owner(review, node);
    for (size_t i = 0; i < node->count; i++)
        tell_below(review, node->kind == NODE_MAP ? node_value(node, i) : node->items[i]);
}

void uses_tell_idle(const struct node *root, const struct node *vary,
                    const struct notifier *notifier)
{
    const struct review review = {root, vary, notifier};
    tell_of_owner(&review, root);
    for (size_t k = 0; k < COUNT_OF(sections); k++)
        if (node_get(root, sections[k]))
            tell_below(&review, node_get(root, sections[k]));
}
