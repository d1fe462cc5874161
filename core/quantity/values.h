/* Quantities that a key names, and their values, such as a stop's level or the end of an axis. */
#ifndef QUANTITY_VALUES_H
#define QUANTITY_VALUES_H

#include "quantity/lookup.h"

/* Binds the name in a node, and refuses `stop` and `status`. A NULL node leaves *quantity. */
bool quantity_bind_number(struct binder *binder, const struct node *node, const char *key,
                          const struct quantity **quantity);
bool quantity_read_value(const struct reader *reader, const struct node *node,
                         const struct quantity *quantity, double *value);

#endif
