/* Bare numbers that were probably meant in the unit of a neighbour. */
#ifndef SCENARIO_BARE_NUMBERS_H
#define SCENARIO_BARE_NUMBERS_H

#include "base/notices.h"
#include "document/node.h"

/* Warns of each list below `node` in which only the last number has the unit of all. */
void bare_numbers_tell_lists(const struct node *node, const struct notifier *notifier);
/* Warns of each number of `root` that does not fit the unit of the one that it replaces. */
void bare_numbers_tell_changes(const struct node *old, const struct node *root,
                               const struct notifier *notifier);

#endif
