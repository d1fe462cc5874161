/* The further columns that `output.columns` asks for. */
#ifndef QUANTITY_COLUMNS_H
#define QUANTITY_COLUMNS_H

#include "quantity/lookup.h"

struct column {
    const char *name;
    const struct quantity *quantity;
};

struct columns {
    struct column column[LIMIT_OUTPUT_COLUMNS];
    size_t count;
};

/* Names that stand for several columns. */
enum {
    COLUMN_SETS = 5
};
extern const char *const column_sets[COLUMN_SETS];

/* The node may be NULL. The columns of a sweep, of hits on a mesh and of weights are always
 * added. */
bool columns_bind(struct binder *binder, const struct node *node, struct columns *columns);
/* For a list under another key, such as `by`, which may also name the columns that are always
 * written. */
bool columns_bind_any(struct binder *binder, const struct node *node, const char *key,
                      struct columns *columns);
/* NULL if there is none. */
const struct column *columns_find(const struct columns *columns, const char *name);

/* Whether the column is `stop` or `status`, which only a particle that has ended has. */
static inline bool column_is_stop(const struct column *column)
{
    return column->quantity->needs & NEEDS_ENDING;
}

static inline bool column_is_in(const struct column *column, bool final)
{
    return final || !column_is_stop(column);
}

#endif
