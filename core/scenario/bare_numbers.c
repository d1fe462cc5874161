/* Compares a setting with the number that it replaces, and a list's items with its last. */
#include "scenario/bare_numbers.h"

#include "base/number.h"
#include "base/units.h"
#include "document/reader.h"

#include <math.h>

struct number {
    double written;
    const char *unit_text; /* NULL if it is bare */
    struct unit unit;
};

static bool scan(const struct node *node, struct number *number)
{
    if (!node || node->kind != NODE_SCALAR || !number_scan(node->text, '.', &number->written))
        return false;
    const char *text = number->unit_text = unit_written(node);
    return !text || unit_parse(text, strlen(text), &number->unit) == UNIT_KNOWN;
}

/* Whether a bare number is nearer, by their ratio, to the other as it is written than in SI. */
static bool lacks_unit_of(struct number bare, struct number other)
{
    return !bare.unit_text && other.unit_text &&
           fabs(log(fabs(bare.written / other.written))) <
               fabs(log(fabs(bare.written / unit_apply(&other.unit, other.written))));
}

/* Only a constant may have any dimension; that of any other number is checked when it is read. */
static void tell_of_setting(const struct node *old, const struct node *node, bool is_constant,
                            const struct notifier *notifier)
{
    struct number before;
    struct number now;
    if (!scan(old, &before) || !scan(node, &now))
        return;
    if (lacks_unit_of(now, before))
        notify_warning(notifier, WARNING_MISSING_UNIT, node->place,
                       "this number is taken in SI, and the one that it replaces is in %.40s; add "
                       "its unit",
                       before.unit_text);
    if (is_constant && now.unit_text && before.unit_text &&
        !unit_measures(&now.unit, before.unit_text))
        notify_warning(notifier, WARNING_UNLIKE_UNIT, node->place,
                       "this number is in %.40s, and the one that it replaces in %.40s; check its "
                       "unit",
                       now.unit_text, before.unit_text);
}

/* As in [1, 2, 3 mm]. */
static void tell_of_list(const struct node *list, const struct notifier *notifier)
{
    struct number last;
    struct number item;
    bool lacks = list->count > 1 && scan(list->items[list->count - 1], &last);
    for (size_t i = 0; lacks && i + 1 < list->count; i++)
        lacks = scan(list->items[i], &item) && lacks_unit_of(item, last);
    if (lacks)
        notify_warning(
            notifier, WARNING_MISSING_UNIT, list->place,
            "only the last of these numbers is in %.40s, and the others are taken in SI; "
            "give each its unit",
            last.unit_text);
}

void bare_numbers_tell_lists(const struct node *node, const struct notifier *notifier)
{
    if (node->kind == NODE_LIST && !node->edited)
        tell_of_list(node, notifier);
    for (size_t i = 0; i < node->count; i++)
        bare_numbers_tell_lists(node->kind == NODE_MAP ? node_value(node, i) : node->items[i],
                                notifier);
}

static void tell_below(const struct node *old, const struct node *node, bool of_constants,
                       const struct notifier *notifier)
{
    if (!old || old == node || old->kind != node->kind)
        return;
    tell_of_setting(old, node, of_constants, notifier);
    for (size_t i = 0; node->kind == NODE_LIST && i < node->count && i < old->count; i++)
        tell_below(old->items[i], node->items[i], false, notifier);
    for (size_t i = 0; node->kind == NODE_MAP && i < node->count; i++) {
        const char *key = node_key(node, i)->text;
        tell_below(node_get(old, key), node_value(node, i),
                   of_constants || strcmp(key, "constants") == 0, notifier);
    }
}

void bare_numbers_tell_changes(const struct node *old, const struct node *root,
                               const struct notifier *notifier)
{
    tell_below(old, root, false, notifier);
}
