/* The quantities under `define`. */
#ifndef QUANTITY_FORMULAS_H
#define QUANTITY_FORMULAS_H

#include "quantity/lookup.h"

/* Binds definition k. This is the `define` of a binder. */
bool formula_bind(struct binder *binder, size_t k, int depth, struct quantity *quantity);
/* Binds an expression that an interaction has asked for, and gives its index in the catalog. */
bool formula_bind_reading(struct binder *binder, const struct wanted_reading *reading,
                          size_t *index);
/* Refuses a definition whose name means something else. */
bool formulas_accept_names(const struct binder *binder);

#endif
