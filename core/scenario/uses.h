/* Which constants a scenario's expressions use, as far as its text shows. */
#ifndef SCENARIO_USES_H
#define SCENARIO_USES_H

#include "base/notices.h"
#include "document/node.h"

struct uses {
    bool seen; /* some expression uses this constant */
    /* For a constant of the scenario: a plugin's of the same name that is used instead, or NULL. */
    const struct node *hiding;
};

/* `owner` is the root, or the plugin whose `constants` has this name. */
struct uses uses_of_constant(const struct node *root, const struct node *owner, const char *name);
/* Warns of each constant that is hidden from all its uses, and of each that a setting or a list in
 * `vary` has changed though it is hidden or unused. `vary` may be NULL. */
void uses_tell_idle(const struct node *root, const struct node *vary,
                    const struct notifier *notifier);

#endif
