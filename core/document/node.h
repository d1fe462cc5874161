/* A YAML document as an immutable tree that remembers its places. Aliases share their nodes. */
#ifndef DOCUMENT_NODE_H
#define DOCUMENT_NODE_H

#include "base/arena.h"
#include "base/text.h"

enum node_kind {
    NODE_NULL,
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAP
};

struct node {
    struct place place;
    enum node_kind kind;
    bool quoted;
    bool verbatim;   /* a scalar that is written on one line, exactly as in `text` */
    bool edited;     /* a collection that node_set has changed, so it is not as it was written */
    uint8_t depth;   /* of the tree below */
    uint32_t weight; /* nodes below, with aliases expanded */
    uint32_t count;  /* items, or pairs */
    /* the map's own pairs. Later ones were merged in by <<, and earlier ones hide them */
    uint32_t own;
    const char *text;          /* "" unless it is a scalar */
    const struct node **items; /* for a map: key, value, key, value... */
};

static inline const struct node *node_key(const struct node *map, size_t i)
{
    return map->items[2 * i];
}

static inline const struct node *node_value(const struct node *map, size_t i)
{
    return map->items[2 * i + 1];
}

/* The value of a key, or NULL if it is absent or null, or if `map` is no map. */
const struct node *node_get(const struct node *map, const char *key);
/* Whether this very node is in the tree. */
bool node_has(const struct node *tree, const struct node *node);
/* As one line of YAML. */
void node_print(FILE *out, const struct node *node);
const char *node_to_string(const struct node *node, struct arena *arena, struct error *error);

/* These three are for the byte at `offset` in a scalar's text. node_append_excerpt shows the text
 * round that byte, with a caret below it. node_refuse_at sets an error with such an excerpt, and
 * returns false. */
struct place node_place_at(const struct node *scalar, size_t offset);
void node_append_excerpt(struct error *error, const struct node *scalar, size_t offset);
bool node_refuse_at(struct error *error, const struct node *scalar, size_t offset,
                    const char *format, ...) LARMOR_PRINTF(4, 5);

/* A new tree with `value` at a dotted path. */
const struct node *node_set(const struct node *root, const char *path, const struct node *value,
                            struct arena *arena, struct error *error);

#endif
