/* The `particles` key. */
#ifndef SCENARIO_GROUPS_H
#define SCENARIO_GROUPS_H

#include "scenario/scans.h"
#include "scenario/weights.h"

struct group {
    struct place place;
    const struct node *node;
    uint64_t first_id, count; /* the count includes every combination of the scans */
    uint64_t seed;
    bool seeded;
    bool at_center; /* from `at`, or by default for a file of markers */
    bool varies_species;
    struct particle_file file;
    struct weighting weighting;
    struct particle_source source; /* with any scans at their first values */
    const struct scans *scans;     /* or NULL */
};

struct groups {
    const struct group *group;
    size_t count;
    uint64_t particles;
    bool scaled;    /* some q/m is not 1 */
    bool staggered; /* some group has start times of its own */
    bool weighted;  /* some group has weights */
    bool steady;    /* the weights are rates, per second */
};

/* In a run with interactions every group draws random numbers, so any group may have a `seed`. */
bool groups_read(const struct reader *reader, const struct node *node, bool interacts,
                 struct groups *groups);
const struct group *groups_find(const struct groups *groups, uint64_t id);

/* Which of a scanned group's combinations a particle has. */
static inline uint64_t group_combination(const struct group *group, uint64_t id)
{
    return (id - group->first_id) / (group->count / group->scans->combinations);
}

/* Which of the picked rows of its group's file a particle starts from. Scans repeat the rows. */
static inline size_t group_row(const struct group *group, uint64_t id)
{
    return (size_t)((id - group->first_id) % group->file.count);
}

/* A particle's own source. If the group's particles differ, it is built in `room`. */
static inline const struct particle_source *group_source(const struct group *group, uint64_t id,
                                                         struct particle_source *room)
{
    if (!group->scans && !group->file.species)
        return &group->source;
    if (group->scans)
        scans_apply(group->scans, group_combination(group, id), room);
    else
        *room = group->source;
    if (group->file.species)
        room->species = group->file.species[group_row(group, id)];
    return room;
}

static inline struct species groups_species(const struct groups *groups, uint64_t id)
{
    const struct group *group = groups_find(groups, id);
    return !group->varies_species ? group->source.species
           : group->file.species  ? group->file.species[group_row(group, id)]
                                  : scans_species(group->scans, group_combination(group, id));
}

double groups_weight(const struct groups *groups, uint64_t id);

/* NULL for plain numbers. */
static inline const char *groups_weight_unit(const struct groups *groups)
{
    return groups->steady ? "1/s" : NULL;
}

#endif
