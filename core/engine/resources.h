/* The threads and the memory that this rank may use. */
#ifndef ENGINE_RESOURCES_H
#define ENGINE_RESOURCES_H

#include "stepping/plan.h"

int resources_threads(const struct engine_plan *plan);
/* The lowest memory limit in bytes, or infinity, of the control groups that the file `membership`
 * lists in the format of /proc/self/cgroup. `mount` is the folder of the groups. */
double resources_cgroup_memory(const char *membership, const char *mount);
/* Refuses particles that clearly cannot fit in memory. */
bool resources_accept_memory(const struct engine_plan *plan, double particles, double bytes_each,
                             const char *remedy, struct error *error);
/* The same for another large allocation, which `what` names. */
bool resources_accept_bytes(const struct engine_plan *plan, double bytes, struct place place,
                            const char *what, const char *remedy, struct error *error);
/* Whether so many bytes would be accepted, with no error: for memory that is optional. */
bool resources_have_room(const struct engine_plan *plan, double bytes);

#endif
