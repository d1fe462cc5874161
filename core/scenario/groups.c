/* Reads the groups of particles. */
#include "scenario/groups.h"

#include "base/names.h"

enum {
    POSITION,
    VELOCITY,
    BEAM,
    COUNT,
    SEED,
    FILE_KEY,
    SPECIES,
    START_TIME,
    ONLY,
    AT,
    WEIGHT,
    TOTAL,
    ITERATION,
    KEYS
};
static const char *const keys[KEYS] = {"position", "velocity", "beam",       "count", "seed",
                                       "file",     "species",  "start_time", "only",  "at",
                                       "weight",   "total",    "iteration"};

static bool has_species_in_file(const struct reader *reader, const struct node *const *found)
{
    return found[FILE_KEY] && reader->traced->has_particle &&
           (found[SPECIES]
                ? found[SPECIES]->kind == NODE_SCALAR && name_equal(found[SPECIES]->text, "file")
                : reader->si);
}

/* A field line needs no species and no velocity, so those keys are allowed and ignored. */
static bool read_source(const struct reader *reader, const struct node *node,
                        struct particle_source *source)
{
    const struct node *found[KEYS];
    const bool lines = !reader->traced->has_particle;
    *source = (struct particle_source){.species = {NULL, 1, 1}};
    static const char *const places[] = {"particle", "center", "centre"};
    size_t place = 0;
    if (!read_keys(reader, node, "particles", keys, KEYS, found) ||
        !read_choice(reader, found[AT], "at", places, COUNT_OF(places), &place) ||
        !(lines || has_species_in_file(reader, found) ||
          species_read(reader, node, found[SPECIES], &source->species)) ||
        !distribution_read_start_time(reader, found[START_TIME], &source->start_time))
        return false;
    source->at_center = place && !lines;
    if (found[FILE_KEY])
        return true;
    if (found[ONLY] || found[ITERATION])
        return error_input(reader->error, found[found[ONLY] ? ONLY : ITERATION]->place,
                           "\"%s\" picks rows of a \"file\", and this group has none; remove it",
                           keys[found[ONLY] ? ONLY : ITERATION]);
    if (source->start_time.spread == SPREAD_FILE)
        return read_refuse(reader, found[START_TIME], "start_time",
                           "a time, since this group has no \"file\"");
    return read_require(reader, node, "this group", found[POSITION], "position: [0, 1, 0]") &&
           (lines ||
            read_require(reader, node, "this group", found[VELOCITY], "velocity: [0.1, 0, 0]")) &&
           distribution_read_position(reader, found[POSITION], source) &&
           (lines || distribution_read_velocity(reader, found[VELOCITY], source)) &&
           distribution_read_beam(reader, found[BEAM], source);
}

static bool accept_beside_file(const struct reader *reader, const struct node *const *found,
                               bool draws)
{
    for (int k = POSITION; k <= SEED; k++)
        if (found[k] && !(k == VELOCITY && !reader->traced->has_particle) && !(k == SEED && draws))
            return error_input(reader->error, found[k]->place,
                               "\"%s\" has no effect beside \"file\"; remove it, or give it a "
                               "group of its own",
                               keys[k]);
    return true;
}

/* If all rows of the file have one mass and charge, the group has that species, with any name. */
static void settle_species(struct group *group)
{
    const struct species *of_row = group->file.species;
    if (!of_row)
        return;
    group->source.species = *of_row;
    for (size_t i = 1; i < group->file.count; i++)
        group->varies_species |=
            of_row[i].mass != of_row->mass || of_row[i].charge != of_row->charge;
    group->source.species.name = NULL;
    for (size_t k = 0; !group->varies_species && k < NAMED_SPECIES; k++)
        if (named_species[k].mass == of_row->mass && named_species[k].charge == of_row->charge)
            group->source.species = named_species[k];
}

/* Whether the group has its seed as it was written, and a setting has put a program's table in
 * place of its starts. The program cannot know whether that seed still has a use. */
static bool is_seed_of_replaced_starts(const struct reader *reader, const struct node *const *found,
                                       const struct group *group)
{
    const char *written = group->node->place.source;
    return found[SEED] && found[SEED]->place.source == written &&
           found[FILE_KEY]->place.source != written &&
           memory_table_find(reader->host.tables, found[FILE_KEY]->text);
}

static bool read_file(const struct reader *reader, const struct node *const *found, bool interacts,
                      struct group *group)
{
    if (!accept_beside_file(reader, found, true) ||
        !particle_file_read(reader,
                            (struct file_keys){found[FILE_KEY], found[ONLY], found[ITERATION],
                                               has_species_in_file(reader, found)},
                            &group->source, &group->file))
        return false;
    settle_species(group);
    group->at_center |= group->file.markers && !found[AT];
    /* Only now is it known whether a seed has a use. */
    const bool draws = interacts || group->at_center || group->file.markers ||
                       particle_source_is_random(&group->source);
    if (!draws && is_seed_of_replaced_starts(reader, found, group)) {
        group->seed = 0;
        group->seeded = false;
    } else if (!accept_beside_file(reader, found, draws)) {
        return false;
    }
    group->count = group->file.count;
    return !group->file.holds_u ||
           !scans_vary(group->scans, offsetof(struct particle_source, species.mass), 1) ||
           error_input(reader->error, found[FILE_KEY]->place,
                       "this file gives momenta, which are for one mass; give it velocities alone, "
                       "or give each mass a group of its own");
}

static bool read_weights(const struct reader *reader, const struct node *const *found,
                         struct group *group)
{
    struct weighting *weighting = &group->weighting;
    if (!weighting_read(reader, found[WEIGHT], found[TOTAL], &group->file, group->count, weighting))
        return false;
    bool charged = reader->traced->has_particle && group->source.species.charge != 0;
    const bool varies =
        scans_vary(group->scans, offsetof(struct particle_source, species.charge), 1);
    for (uint64_t k = 0; weighting->by_charge && varies && k < group->scans->combinations; k++)
        charged &= scans_species(group->scans, k).charge != 0;
    for (size_t i = 0; group->file.species && i < group->file.count; i++)
        charged &= group->file.species[i].charge != 0;
    return charged || !weighting->by_charge || weighting_refuse_neutral(reader, weighting);
}

static bool read_group(const struct reader *reader, const struct node *node, bool interacts,
                       struct group *group)
{
    const struct node *found[KEYS];
    int64_t count = 1;
    int64_t seed = 0;
    *group = (struct group){node->place, node, .count = 0};
    if (!read_keys(reader, node, "particles", keys, KEYS, found) ||
        !read_integer(reader, found[COUNT], "count", 1, LIMIT_PARTICLES, &count) ||
        !read_integer(reader, found[SEED], "seed", 0, INT64_MAX, &seed) ||
        !scans_read(reader, node, read_source, &group->source, &group->scans))
        return false;
    particle_source_finish(&group->source);
    group->count = (uint64_t)count;
    group->seed = (uint64_t)seed;
    group->at_center = group->source.at_center;
    group->seeded = found[SEED];
    group->varies_species =
        scans_vary(group->scans, offsetof(struct particle_source, species), sizeof(struct species));
    if (found[FILE_KEY] && !read_file(reader, found, interacts, group))
        return false;
    const uint64_t combinations = group->scans ? group->scans->combinations : 1;
    if (group->count > LIMIT_PARTICLES / combinations)
        return error_input(reader->error, node->place,
                           "with its scans this group has %.3g particles, past the limit of %.0e; "
                           "lower a \"count\"",
                           (double)group->count * (double)combinations, (double)LIMIT_PARTICLES);
    group->count *= combinations;
    return read_weights(reader, found, group);
}

/* Refuses weights that cannot be added: the default of 1 is negligible beside another group's
 * total, and a number is not a rate. */
static bool accept_weights(const struct reader *reader, struct groups *groups)
{
    bool shared = false;
    for (size_t g = 0; g < groups->count; g++) {
        const struct weighting *weighting = &groups->group[g].weighting;
        groups->weighted |= weighting->given != NULL;
        groups->steady |= weighting->kind == WEIGHT_RATE;
        shared |= weighting->shared || weighting->by_charge;
    }
    for (size_t g = 0; g < groups->count; g++) {
        const struct weighting *weighting = &groups->group[g].weighting;
        if (!weighting->given && (shared || groups->steady))
            return error_input(reader->error, groups->group[g].place,
                               "another group says how many particles it stands for, and this one "
                               "does not; give it a \"total\" or a \"weight\" too");
        if (weighting->kind == WEIGHT_NUMBER && groups->steady)
            return error_input(reader->error, weighting->given->place,
                               "this is an amount, while another group has a rate or a current; "
                               "give all in 1/s or A, or none");
    }
    return true;
}

bool groups_read(const struct reader *reader, const struct node *node, bool interacts,
                 struct groups *groups)
{
    const size_t count = items_count(node);
    if (!count)
        return read_refuse(reader, node, "particles", "at least one group");
    struct group *group = arena_array(reader->arena, count, sizeof *group, reader->error);
    if (!group)
        return false;
    *groups = (struct groups){.group = group, .count = count};
    for (size_t i = 0; i < count; i++) {
        if (!read_group(reader, items_at(node, i), interacts, &group[i]))
            return false;
        const struct particle_source *source = &group[i].source;
        group[i].first_id = groups->particles;
        groups->particles += group[i].count;
        groups->scaled |= source->species.charge != source->species.mass || group[i].varies_species;
        groups->staggered |= source->start_time.spread != SPREAD_WITH_RUN;
        if (groups->particles > LIMIT_PARTICLES)
            return error_input(reader->error, group[i].place,
                               "the groups pass the limit of %.0e particles; lower \"count\"",
                               (double)LIMIT_PARTICLES);
    }
    return accept_weights(reader, groups);
}

double groups_weight(const struct groups *groups, uint64_t id)
{
    const struct group *group = groups_find(groups, id);
    const struct weighting *weighting = &group->weighting;
    const double weight =
        weighting->factor * (weighting->of_row ? weighting->of_row[group_row(group, id)] : 1);
    return weighting->by_charge ? weight / fabs(groups_species(groups, id).charge) : weight;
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
