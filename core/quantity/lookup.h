/* Finds the quantity that a name stands for. The first match in this order wins: a reserved
 * built-in quantity; a definition; a scan; a sweep; start_NAME; file_NAME; a field's scalar; any
 * other built-in quantity; an interaction's; one of circuits.h; method_NAME; min_NAME or max_NAME;
 * first_NAME. */
#ifndef QUANTITY_LOOKUP_H
#define QUANTITY_LOOKUP_H

#include "expression/parser.h"
#include "quantity/quantity.h"

#include <larmor/quantities.h>

/* The context in which a scenario's names are bound to quantities. */
struct binder {
    struct reader reader;
    const struct scenario *scenario;
    const struct model *model;       /* or NULL, for a scenario that may need none */
    const larmor_quantities *method; /* or NULL */
    struct quantities *quantities;
    /* Binds definition k, at this depth of nested expressions. A pointer, as formulas.c calls this
     * file. */
    bool (*define)(struct binder *binder, size_t k, int depth, struct quantity *quantity);
    const struct open_definition *open; /* the innermost definition that is being bound */
};

/* Looks a name up in any letter case, adds the quantity if it is new, and gives its index. */
enum lookup lookup_name(struct binder *binder, const struct mention *mention, size_t *index);
/* The same, refusing an unknown name as the value of a key. */
bool lookup_key(struct binder *binder, const char *name, struct place place, const char *key,
                size_t *index);
/* Adds a quantity without a lookup, as for an expression that has no name. */
bool lookup_add(struct binder *binder, struct quantity quantity, struct place place, size_t *index);
/* Appends the remedy for an unknown name to the error. `others` are further names to suggest. */
void lookup_suggest(const struct binder *binder, const char *name, const char *const *others,
                    size_t count);

/* What already has this name, such as "a scan", so that no definition may take it; or NULL. */
const char *lookup_owner(const struct binder *binder, const char *name);
/* The name of a scan's column: start_NAME if NAME changes along the orbit. NULL if memory has run
 * out. */
const char *lookup_scan_name(const struct reader *reader, const struct scan *scan);
/* Whether it is start_NAME for a reserved quantity that changes along an orbit. */
bool lookup_is_reserved_start(const char *name);

#endif
