/* Reads the distributions that positions, velocities and start times share. */
#include "scenario/distribution.h"

#include "base/names.h"
#include "base/number.h"

bool distribution_read_uniform(const struct reader *reader, const struct node *node,
                               const char *unit, struct distribution *out)
{
    out->spread = SPREAD_UNIFORM;
    return read_corners(reader, node, "uniform", unit, out->a, out->b);
}

bool distribution_read_normal(const struct reader *reader, const struct node *node,
                              const char *unit, struct distribution *out)
{
    static const char *const keys[] = {"mean", "sigma"};
    const struct node *found[COUNT_OF(keys)];
    out->spread = SPREAD_NORMAL;
    if (!read_keys(reader, node, "normal", keys, COUNT_OF(keys), found) ||
        !read_require(reader, node, "normal", found[1], "sigma: [0.1, 0.1, 0.1]") ||
        !read_vector(reader, found[0], "mean", unit, out->a))
        return false;
    if (found[1]->kind == NODE_LIST && !read_vector(reader, found[1], "sigma", unit, out->b))
        return false;
    for (size_t k = 0; k < 3; k++) /* one number serves all three axes */
        if (!read_not_negative(reader, items_at(found[1], k), "sigma", unit, &out->b[k]))
            return false;
    return true;
}

unsigned distribution_keys_given(const struct node *const *found, size_t count)
{
    unsigned given = 0;
    for (size_t k = 0; k < count; k++)
        given |= found[k] ? 1U << k : 0;
    return given;
}

static const char *const kinds[] = {"uniform", "normal"};
static const char *const range_keys[][2] = {{"min", "max"}, {"mean", "sigma"}};

bool distribution_mixes_units(const struct node *node, enum spread spread)
{
    bool with_unit = false;
    bool bare = false;
    for (size_t k = 0; k < 2; k++) {
        const struct node *number = node_get(node, range_keys[spread == SPREAD_NORMAL][k]);
        double value = 0;
        if (number && unit_written(number))
            with_unit = true;
        else if (number && number_scan(number->text, '.', &value))
            bare |= value != 0;
    }
    return with_unit && bare;
}

bool distribution_read_range(const struct reader *reader, const struct node *node,
                             enum spread spread, const char *unit, bool size, double *a, double *b)
{
    const size_t kind = spread == SPREAD_NORMAL;
    const char *const *keys = range_keys[kind];
    const struct node *found[2];
    if (!read_keys(reader, node, kinds[kind], keys, 2, found) ||
        !read_require(reader, node, kinds[kind], found[0], kind ? "mean: 5" : "min: 0") ||
        !read_require(reader, node, kinds[kind], found[1], kind ? "sigma: 1" : "max: 1") ||
        !(size ? read_not_negative : read_real)(reader, found[0], keys[0], unit, a) ||
        !read_real(reader, found[1], keys[1], unit, b))
        return false;
    return *b >= (kind ? 0 : *a) ||
           read_refuse(reader, found[1], keys[1], kind ? "zero or more" : "at least \"min\"");
}

bool distribution_read_number(const struct reader *reader, const struct node *node,
                              const char *name, const char *unit, enum spread *spread, double *a,
                              double *b)
{
    size_t kind = 0;
    if (!read_one_of(reader, node, name, kinds, COUNT_OF(kinds), &kind, &node))
        return false;
    *spread = kind ? SPREAD_NORMAL : SPREAD_UNIFORM;
    return distribution_read_range(reader, node, *spread, unit, false, a, b);
}

bool distribution_read_start_time(const struct reader *reader, const struct node *node,
                                  struct distribution *time)
{
    time->spread = !node                            ? SPREAD_WITH_RUN
                   : name_equal(node->text, "file") ? SPREAD_FILE
                                                    : SPREAD_NONE;
    if (node && !reader->traced->has_particle)
        return error_input(reader->error, node->place,
                           "a field line has a length and no time; remove \"start_time\"");
    if (time->spread != SPREAD_NONE)
        return true;
    if (node->kind != NODE_MAP)
        return read_real(reader, node, "start_time", "s", time->a);
    if (!distribution_read_number(reader, node, "start_time", "s", &time->spread, time->a, time->b))
        return false;
    time->mixes_units = distribution_mixes_units(
        node_get(node, kinds[time->spread == SPREAD_NORMAL]), time->spread);
    return true;
}

/* NULL, or why the group's position and velocity cannot be the centre of its beam. */
static const char *why_no_beam(const struct particle_source *source)
{
    const struct distribution *velocity = &source->velocity;
    const struct beam *beam = &source->beam;
    if (source->at_center)
        return "a beam is of particles, not of guiding centres; remove \"at\"";
    if (!particle_source_is_at_a_point(source))
        return "a beam has its own spread of places; give one point as the \"position\"";
    if (velocity->spread != SPREAD_DIRECTED || velocity->cone > 0)
        return "a beam has its own spread of directions; give the \"velocity\" one size and one "
               "\"direction\", as in {energy: 10 MeV, direction: z}";
    if (beam->spread > 0 && source->size_spread != SPREAD_NONE)
        return "the beam has a spread of energy or momentum, and so has the velocity; keep one";
    if (beam->normalized && (source->size_spread == SPREAD_POWER_LAW ||
                             (velocity->size == 0 && source->size_spread != SPREAD_UNIFORM) ||
                             velocity->size + source->size_other == 0))
        return "a normalized emittance needs a central momentum above zero; give \"emittance\"";
    const double sine = beam_axis_sine(beam, velocity->a);
    if (beam->has_x_axis && sine < BEAM_LEAST_SINE)
        return "\"x_axis\" is along the beam; give a direction across it";
    return beam->has_planes && !beam->has_x_axis && sine < M_SQRT1_2
               ? "this beam goes within 45 deg of the x axis, so which of its two planes is x is "
                 "unclear; say so, as in \"x_axis: y\""
               : NULL;
}

bool distribution_read_beam(const struct reader *reader, const struct node *node,
                            struct particle_source *source)
{
    if (!node)
        return true;
    if (!reader->traced->has_particle)
        return error_input(
            reader->error, node->place,
            "field lines make no beam; remove \"beam\", and give a \"position\" such "
            "as normal");
    if (!beam_read(reader, node, &source->beam))
        return false;
    const char *why = why_no_beam(source);
    return !why || error_input(reader->error, node->place, "%s", why);
}

void particle_source_finish(struct particle_source *source)
{
    struct distribution *velocity = &source->velocity;
    if (velocity->spread == SPREAD_DIRECTED)
        direction_normalise(velocity->a);
    if (distribution_is_thermal(velocity)) {
        thermal_finish(&source->thermal);
        velocity->size = source->thermal.parallel.value;
    }
    if (source->beam.given)
        direction_normalise(source->beam.x_axis);
    const enum spread position = source->position.spread;
    if (position == SPREAD_DISC || position == SPREAD_RING || position == SPREAD_VOLUME)
        direction_normalise(source->region.axis);
}

static bool is_random(const struct distribution *distribution)
{
    const unsigned certain = 1U << SPREAD_NONE | 1U << SPREAD_DIRECTED | 1U << SPREAD_ARRIVING |
                             1U << SPREAD_PITCHED | 1U << SPREAD_CYLINDRICAL |
                             1U << SPREAD_GEODETIC | 1U << SPREAD_WITH_RUN | 1U << SPREAD_FILE;
    return !(certain >> distribution->spread & 1) || distribution->cone > 0;
}

bool particle_source_is_random(const struct particle_source *source)
{
    return is_random(&source->position) || is_random(&source->velocity) ||
           is_random(&source->start_time) || source->size_spread != SPREAD_NONE ||
           source->pitch_spread != SPREAD_NONE || source->beam.given;
}
