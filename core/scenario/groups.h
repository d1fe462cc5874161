/* The `particles` key. */
#ifndef SCENARIO_GROUPS_H
#define SCENARIO_GROUPS_H

#include "scenario/distribution.h"
#include "scenario/particle_file.h"
#include "scenario/species.h"

struct group {
    struct place place;
    uint64_t first_id, count;
    uint64_t seed;
    bool seeded;
    struct particle_file file;
    struct species species;
    struct distribution position, velocity;
};

struct groups {
    const struct group *group;
    size_t count;
    uint64_t particles;
    bool scaled; /* some q/m is not 1 */
};

bool groups_read(const struct reader *reader, const struct node *node, struct groups *groups);
const struct group *groups_find(const struct groups *groups, uint64_t id);
bool group_is_random(const struct group *group);

#endif
