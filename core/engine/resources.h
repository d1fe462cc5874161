/* What the machine has to offer this rank. */
#ifndef ENGINE_RESOURCES_H
#define ENGINE_RESOURCES_H

#include "stepping/plan.h"

int resources_threads(const struct engine_plan *plan);
/* The least limit in bytes, or infinity, on the control groups that the file `membership` lists, as
 * /proc/self/cgroup does. `mount` is the folder of the groups. */
double resources_cgroup_memory(const char *membership, const char *mount);
/* Refuses particles that clearly cannot fit in memory. */
bool resources_accept_memory(const struct engine_plan *plan, double particles, double bytes_each,
                             const char *remedy, struct error *error);
/* The same for what else is large. */
bool resources_accept_bytes(const struct engine_plan *plan, double bytes, struct place place,
                            const char *what, const char *remedy, struct error *error);
/* Whether that would accept them, for work that can be left out. */
bool resources_have_room(const struct engine_plan *plan, double bytes);

#endif
