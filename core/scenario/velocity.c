/* The `velocity` of a group. */
#include "scenario/distribution.h"

#include "base/names.h"
#include "surface/earth.h"

#define LEAST_BARE_RIGIDITY 1e4 /* V; a smaller number with no unit is probably in GV */

enum {
    ENERGY, /* these four are in the order of `enum size_kind` */
    MOMENTUM,
    RIGIDITY,
    SPEED,
    UNIFORM,
    NORMAL,
    MAXWELLIAN,
    KAPPA,
    DIRECTION,
    ZENITH,
    AZIMUTH,
    CONE,
    PITCH,
    PHASE,
    COSINE,
    KEYS
};
static const char *const keys[KEYS] = {
    "energy",    "momentum", "rigidity", "speed", "uniform",     "normal",    "maxwellian", "kappa",
    "direction", "zenith",   "azimuth",  "cone",  "pitch_angle", "gyrophase", "pitch"};

static bool read_thermal(const struct reader *reader, const struct node *const *found,
                         struct particle_source *source)
{
    if (!thermal_read(reader, found[found[KAPPA] ? KAPPA : MAXWELLIAN], found[KAPPA],
                      source->at_center, &source->thermal))
        return false;
    source->velocity.spread = source->thermal.is_plain ? SPREAD_MAXWELLIAN : SPREAD_THERMAL;
    source->velocity.bare = source->thermal.bare;
    return true;
}

static bool read_power_law(const struct reader *reader, const struct node *node, const char *unit,
                           struct particle_source *source)
{
    enum {
        INDEX,
        LEAST,
        MOST
    };
    static const char *const own[] = {"index", "min", "max"};
    const struct node *found[COUNT_OF(own)];
    double *least = &source->velocity.size;
    if (!read_keys(reader, node, "power_law", own, COUNT_OF(own), found) ||
        !read_require(reader, node, "power_law", found[INDEX], "index: -2.7") ||
        !read_require(reader, node, "power_law", found[LEAST], "min: 1") ||
        !read_require(reader, node, "power_law", found[MOST], "max: 100") ||
        !read_real(reader, found[INDEX], "index", NULL, &source->size_index) ||
        !read_not_negative(reader, found[LEAST], "min", unit, least) ||
        !read_positive(reader, found[MOST], "max", unit, &source->size_other))
        return false;
    if (*least > 0 && !unit_written(found[LEAST]) != !unit_written(found[MOST]))
        return error_input(reader->error, node->place,
                           "one of \"min\" and \"max\" has a unit and the other has none; give "
                           "each its own");
    if (source->size_other < *least)
        return read_refuse(reader, found[MOST], "max", "at least \"min\"");
    return *least > 0 || source->size_index > -1 ||
           read_refuse(reader, found[LEAST], "min",
                       "more than zero, since an index of -1 or less puts infinitely many "
                       "particles there");
}

/* *typical gets the number whose unit shows whether the size has one: the mean, or the maximum. */
static bool read_random_size(const struct reader *reader, const struct node *node, const char *unit,
                             struct particle_source *source, const struct node **typical)
{
    static const char *const kinds[] = {"uniform", "normal", "power_law"};
    static const enum spread spreads[] = {SPREAD_UNIFORM, SPREAD_NORMAL, SPREAD_POWER_LAW};
    size_t kind = 0;
    if (!read_one_of(reader, node, keys[source->velocity.size_kind], kinds, COUNT_OF(kinds), &kind,
                     &node))
        return false;
    source->size_spread = spreads[kind];
    source->velocity.mixes_units = distribution_mixes_units(node, source->size_spread);
    *typical = node_get(node, source->size_spread == SPREAD_NORMAL ? "mean" : "max");
    return source->size_spread == SPREAD_POWER_LAW
               ? read_power_law(reader, node, unit, source)
               : distribution_read_range(reader, node, source->size_spread, unit, true,
                                         &source->velocity.size, &source->size_other);
}

static bool accept_speed(const struct reader *reader, const struct node *node,
                         const struct particle_source *source)
{
    const double speed =
        fmax(source->velocity.size, source->size_spread == SPREAD_NORMAL ? 0 : source->size_other);
    return reader_is_below_c(reader, speed) ||
           error_input(reader->error, node->place,
                       "this \"speed\" reaches c; lower it, or give an \"energy\" in a "
                       "relativistic run");
}

static bool read_size(const struct reader *reader, const struct node *const *found,
                      struct particle_source *source)
{
    static const char *const units[] = {"J", "kg m/s", "V", "m/s"};
    struct distribution *out = &source->velocity;
    out->size_kind = SIZE_IS_ENERGY;
    while (!found[out->size_kind])
        out->size_kind++;
    const struct node *node = found[out->size_kind];
    const struct node *typical = node;
    const char *unit = units[out->size_kind];
    if (!read_only_in_si(reader, found[RIGIDITY], "rigidity") ||
        !(node->kind == NODE_MAP
              ? read_random_size(reader, node, unit, source, &typical)
              : read_not_negative(reader, node, keys[out->size_kind], unit, &out->size)))
        return false;
    if (found[SPEED])
        return accept_speed(reader, node, source);
    out->bare = found[RIGIDITY] && !unit_written(typical) && out->size < LEAST_BARE_RIGIDITY;
    return !found[RIGIDITY] || source->species.charge != 0 ||
           error_input(reader->error, node->place,
                       "a rigidity is momentum over charge, and this species is neutral; give "
                       "\"momentum\" or \"energy\"");
}

static bool read_heading(const struct reader *reader, const struct node *const *found,
                         struct distribution *out)
{
    const struct node *node = found[DIRECTION];
    if (name_equal(node->text, "isotropic")) {
        out->spread = SPREAD_ISOTROPIC;
        return !found[CONE] || read_refuse(reader, node, "direction", "a vector, for a cone");
    }
    out->spread = SPREAD_DIRECTED;
    if (node->kind != NODE_LIST && strlen(node->text + (*node->text == '-')) != 1)
        return read_refuse(reader, node, "direction",
                           "a vector such as [0, 0, 1], an axis such as z or -z, or isotropic");
    return read_direction(reader, node, "direction", out->a);
}

static bool read_arrival(const struct reader *reader, const struct node *const *found,
                         struct distribution *out)
{
    out->spread = SPREAD_ARRIVING;
    return earth_read_arrival(reader, &found[ZENITH], out->a);
}

static bool read_cosine(const struct reader *reader, const struct node *node,
                        struct particle_source *source)
{
    double *pitch = &source->velocity.a[0];
    source->velocity.by_cosine = true;
    if (!(node->kind == NODE_MAP
              ? distribution_read_number(reader, node, "pitch", NULL, &source->pitch_spread, pitch,
                                         &source->pitch_other)
              : read_real(reader, node, "pitch", NULL, pitch)))
        return false;
    return (fabs(*pitch) <= 1 && source->pitch_other <= 1) ||
           error_input(reader->error, node->place,
                       "\"pitch\" is v_parallel/v, so its numbers lie from -1 to 1; for an angle, "
                       "give \"pitch_angle\"");
}

/* A random pitch has a random gyrophase, unless that is given. */
static bool read_pitch(const struct reader *reader, const struct node *const *found,
                       struct particle_source *source)
{
    struct distribution *out = &source->velocity;
    const struct node *phase = found[PHASE];
    if (found[COSINE] && !read_cosine(reader, found[COSINE], source))
        return false;
    out->phase_given = phase;
    out->spread = (phase ? name_equal(phase->text, "random") : source->pitch_spread != SPREAD_NONE)
                      ? SPREAD_GYROTROPIC
                      : SPREAD_PITCHED;
    out->bare_angle = is_bare_whole_number(found[PITCH]) || is_bare_whole_number(phase);
    return read_real(reader, found[PITCH], "pitch_angle", "rad", &out->a[0]) &&
           (out->by_cosine || (out->a[0] >= 0 && out->a[0] <= M_PI) ||
            read_refuse(reader, found[PITCH], "pitch_angle",
                        "from 0 to 180 deg; a bare number is in radians")) &&
           (out->spread == SPREAD_GYROTROPIC ||
            read_real(reader, phase, "gyrophase", "rad", &out->a[1]));
}

/* Whether the given keys are exactly one size, the key `needed`, and any of the keys `optional`. */
static bool has_form(unsigned given, unsigned needed, unsigned optional)
{
    const unsigned size = given & ~(needed | optional);
    return given & needed && size && size <= 1U << SPEED && !(size & (size - 1));
}

bool distribution_read_velocity(const struct reader *reader, const struct node *node,
                                struct particle_source *source)
{
    struct distribution *velocity = &source->velocity;
    const struct node *found[KEYS];
    if (node->kind != NODE_MAP)
        return read_vector(reader, node, "velocity", "m/s", velocity->a);
    if (!read_keys(reader, node, "velocity", keys, KEYS, found))
        return false;
    const unsigned given = distribution_keys_given(found, KEYS);
    if (given == 1U << UNIFORM)
        return distribution_read_uniform(reader, found[UNIFORM], "m/s", velocity);
    if (given == 1U << NORMAL)
        return distribution_read_normal(reader, found[NORMAL], "m/s", velocity);
    if (given == 1U << MAXWELLIAN || given == 1U << KAPPA)
        return read_thermal(reader, found, source);
    if (has_form(given, 1U << PITCH, 1U << PHASE) || has_form(given, 1U << COSINE, 1U << PHASE))
        return read_size(reader, found, source) && read_pitch(reader, found, source);
    if (has_form(given, 1U << DIRECTION, 1U << CONE) ||
        has_form(given, 1U << ZENITH, 1U << AZIMUTH | 1U << CONE))
        return read_size(reader, found, source) &&
               (found[DIRECTION] ? read_heading : read_arrival)(reader, found, velocity) &&
               read_angle(reader, found[CONE], "cone", 0, 180, &velocity->cone);
    return error_input(
        reader->error, node->place,
        "these keys do not make a velocity; give exactly one of: uniform, normal, "
        "maxwellian, kappa, or one of energy, momentum, rigidity and speed with one of direction, "
        "pitch, pitch_angle and zenith");
}
