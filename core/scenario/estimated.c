/* Reads whether the error is to be estimated, and of which further quantities. */
#include "scenario/estimated.h"

#include "base/names.h"

static bool add(const struct reader *reader, struct level one, struct estimated *estimated)
{
    const char *name = NULL;
    if (one.name->kind != NODE_SCALAR)
        return error_input(reader->error, one.name->place,
                           "this item of \"%s\" is no name; give a quantity's, such as pitch",
                           estimated->key);
    if (!read_text(reader, one.name, estimated->key, &name))
        return false;
    for (size_t k = 0; k < estimated->count; k++)
        if (name_equal(name, estimated->level[k].name->text))
            return error_input(reader->error, one.name->place,
                               "\"%.60s\" is listed twice; remove one", name);
    if (estimated->count == LIMIT_ESTIMATED)
        return error_input(reader->error, one.name->place,
                           "there are more than the limit of %d quantities here; list fewer",
                           LIMIT_ESTIMATED);
    estimated->level[estimated->count++] = one;
    return true;
}

/* A bare word could be a misspelt "false", so even one name has to be in a list. */
bool estimated_read(const struct reader *reader, const struct node *node, bool *wanted,
                    struct estimated *estimated)
{
    *wanted = true;
    estimated->key = "estimate";
    if (!node || (node->kind != NODE_LIST && node->kind != NODE_MAP))
        return read_boolean(reader, node, "estimate", wanted) ||
               read_refuse(reader, node, "estimate",
                           "true, false, or a list of quantities such as [pitch, {z: 0.001}]");
    bool ok = true;
    for (size_t k = 0; ok && k < items_count(node); k++) {
        const struct node *item = items_at(node, k);
        if (item->kind != NODE_MAP)
            ok = add(reader, (struct level){item, NULL}, estimated);
        for (size_t n = 0; ok && item->kind == NODE_MAP && n < item->count; n++) {
            const struct node *limit = node_value(item, n);
            ok = add(reader,
                     (struct level){node_key(item, n), limit->kind == NODE_NULL ? NULL : limit},
                     estimated);
        }
    }
    return ok;
}

bool estimated_read_names(const struct reader *reader, const struct node *node,
                          struct estimated *estimated)
{
    bool ok = true;
    for (size_t k = 0; ok && k < items_count(node); k++)
        ok = add(reader, (struct level){items_at(node, k), NULL}, estimated);
    return ok;
}
