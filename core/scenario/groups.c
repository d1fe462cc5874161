#include "scenario/groups.h"

#include "base/bounds.h"

enum {
    POSITION,
    VELOCITY,
    COUNT,
    SEED,
    FILE_KEY,
    SPECIES
};
static const char *const group_keys[] = {"position", "velocity", "count",
                                         "seed",     "file",     "species"};

static bool read_file(const struct reader *reader, const struct node *const *found,
                      struct group *group)
{
    for (int k = POSITION; k <= SEED; k++)
        if (found[k])
            return error_input(reader->error, found[k]->place,
                               "\"%s\" has no effect beside \"file\"; remove it, or give it a "
                               "group of its own",
                               group_keys[k]);
    if (!particle_file_read(reader, found[FILE_KEY], group->species.mass, &group->file))
        return false;
    group->count = group->file.count;
    return true;
}

/* A field line has no use for a species or a velocity, so they may stay or go. */
static bool read_group(const struct reader *reader, const struct node *node, struct group *group)
{
    const struct node *found[COUNT_OF(group_keys)];
    const bool lines = reader->traces == LARMOR_TRACES_FIELD_LINES;
    group->place = node->place;
    group->species = (struct species){NULL, 1, 1};
    if (!read_keys(reader, node, "particles", group_keys, COUNT_OF(group_keys), found) ||
        !(lines || species_read(reader, node, found[SPECIES], &group->species)))
        return false;
    found[VELOCITY] = lines ? NULL : found[VELOCITY];
    if (found[FILE_KEY])
        return read_file(reader, found, group);
    int64_t count = 1;
    int64_t seed = 0;
    if (!read_require(reader, node, "this group", found[POSITION], "position: [0, 1, 0]") ||
        !(lines ||
          read_require(reader, node, "this group", found[VELOCITY], "velocity: [0.1, 0, 0]")) ||
        !read_integer(reader, found[COUNT], "count", 1, LIMIT_PARTICLES, &count) ||
        !read_integer(reader, found[SEED], "seed", 0, INT64_MAX, &seed) ||
        !distribution_read_position(reader, found[POSITION], &group->position) ||
        !(lines || distribution_read_velocity(reader, found[VELOCITY], &group->velocity)))
        return false;
    group->count = (uint64_t)count;
    group->seed = (uint64_t)seed;
    group->seeded = found[SEED];
    return true;
}

bool groups_read(const struct reader *reader, const struct node *node, struct groups *groups)
{
    const size_t count = items_count(node);
    if (!count)
        return read_refuse(reader, node, "particles", "at least one group");
    struct group *group = arena_array(reader->arena, count, sizeof *group, reader->error);
    if (!group)
        return false;
    *groups = (struct groups){.group = group, .count = count};
    for (size_t i = 0; i < count; i++) {
        if (!read_group(reader, items_at(node, i), &group[i]))
            return false;
        group[i].first_id = groups->particles;
        groups->particles += group[i].count;
        groups->scaled |= group[i].species.charge != group[i].species.mass;
        if (groups->particles > LIMIT_PARTICLES)
            return error_input(reader->error, group[i].place,
                               "the groups pass the limit of %.0e particles; lower \"count\"",
                               (double)LIMIT_PARTICLES);
    }
    return true;
}

const struct group *groups_find(const struct groups *groups, uint64_t id)
{
    size_t low = 0;
    for (size_t high = groups->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        if (groups->group[middle].first_id <= id)
            low = middle;
        else
            high = middle;
    }
    return &groups->group[low];
}

bool group_is_random(const struct group *group)
{
    return distribution_is_random(&group->position) || distribution_is_random(&group->velocity);
}
