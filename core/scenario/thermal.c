/* Reads a Maxwellian or a kappa distribution. */
#include "scenario/thermal.h"

#include "base/units.h"

#include <math.h>

/* With relativity, the distribution cannot be normalised at kappa = 2. Below this limit, samples
 * from its tail overflow a double. */
#define LEAST_RELATIVISTIC_KAPPA 2.1
#define MOST_KAPPA 1e6 /* Maxwellian to six digits; beyond, differences of lgamma lose precision */

enum {
    TEMPERATURE,
    PARALLEL,
    PERPENDICULAR,
    DRIFT,
    AXIS,
    KAPPA, /* a Maxwellian has the keys before this */
    CUTOFF,
    KEYS
};
static const char *const keys[KEYS] = {
    "temperature", "temperature_parallel", "temperature_perpendicular", "drift", "axis", "kappa",
    "cutoff"};

/* In SI, a temperature is in kelvin unless it has a unit of energy. */
static bool read_temperature(const struct reader *reader, const struct node *const *found, int key,
                             struct thermal *thermal)
{
    struct temperature *out = key == PARALLEL ? &thermal->parallel : &thermal->perpendicular;
    key = found[key] ? key : TEMPERATURE;
    out->in_kelvin = reader->si && read_real(reader, found[key], keys[key], "K", &out->value);
    thermal->bare |= out->in_kelvin && !unit_written(found[key]) && out->value != 0;
    return read_not_negative(reader, found[key], keys[key], out->in_kelvin ? "K" : "J",
                             &out->value);
}

static bool read_temperatures(const struct reader *reader, const struct node *node,
                              const char *name, const struct node **found, struct thermal *thermal)
{
    if (!read_either(reader, keys, found, TEMPERATURE, PARALLEL) ||
        !read_either(reader, keys, found, TEMPERATURE, PERPENDICULAR))
        return false;
    const bool given =
        found[PARALLEL] || found[PERPENDICULAR]
            ? read_require(reader, node, name, found[PARALLEL], "temperature_parallel: 10 keV") &&
                  read_require(reader, node, name, found[PERPENDICULAR],
                               "temperature_perpendicular: 10 keV")
            : read_require(reader, node, name, found[TEMPERATURE], "temperature: 10 keV");
    return given && read_temperature(reader, found, PARALLEL, thermal) &&
           read_temperature(reader, found, PERPENDICULAR, thermal);
}

static bool read_drift(const struct reader *reader, const struct node *node,
                       struct thermal *thermal)
{
    if (!node)
        return true;
    if (!(node->kind == NODE_SCALAR ? read_real(reader, node, "drift", "m/s", &thermal->drift_along)
                                    : read_vector(reader, node, "drift", "m/s", thermal->drift)))
        return false;
    const double *drift = thermal->drift;
    const double speed = hypot(hypot(drift[0], drift[1]), hypot(drift[2], thermal->drift_along));
    return reader_is_below_c(reader, speed) ||
           error_input(reader->error, node->place,
                       "the \"drift\" is a velocity, and this one is c or more; lower it");
}

static bool read_axis(const struct reader *reader, const struct node *const *found, bool at_center,
                      struct thermal *thermal)
{
    const bool along = found[DRIFT] && found[DRIFT]->kind == NODE_SCALAR;
    const bool has_use = along || !found[TEMPERATURE];
    if (at_center && found[DRIFT] && !along)
        return error_input(reader->error, found[DRIFT]->place,
                           "with \"at: center\" the field gives the drift across B, and this one "
                           "would be taken for gyration; give one number, the drift along B");
    if (found[AXIS] && !has_use)
        return error_input(reader->error, found[AXIS]->place,
                           "\"axis\" has no effect without two temperatures or a \"drift\" of one "
                           "number; remove it");
    if (found[AXIS] && at_center)
        return error_input(reader->error, found[AXIS]->place,
                           "with \"at: center\" the axis is the local B; remove \"axis\"");
    thermal->follows_B = has_use && !found[AXIS];
    thermal->axis[2] = 1;
    return read_direction(reader, found[AXIS], "axis", thermal->axis);
}

static bool read_tail(const struct reader *reader, const struct node *node,
                      const struct node *const *found, struct thermal *thermal)
{
    if (!read_require(reader, node, "kappa", found[KAPPA], "kappa: 4") ||
        !read_real(reader, found[KAPPA], "kappa", NULL, &thermal->kappa) ||
        !read_positive(reader, found[CUTOFF], "cutoff", "J", &thermal->cutoff))
        return false;
    if (reader->si && thermal->cutoff >= LEAST_BARE_ENERGY && !unit_written(found[CUTOFF]))
        return read_refuse(reader, found[CUTOFF], "cutoff",
                           "given with eV or J, since a bare number is in joules");
    if (thermal->kappa <= 1.5)
        return read_refuse(reader, found[KAPPA], "kappa",
                           "more than 1.5, or the distribution has no temperature");
    if (reader->inverse_c2 > 0 && thermal->kappa < LEAST_RELATIVISTIC_KAPPA)
        return read_refuse(reader, found[KAPPA], "kappa",
                           "at least 2.1 in a relativistic run, where the tail of 2 holds "
                           "infinitely many particles");
    if (thermal->kappa > MOST_KAPPA)
        return read_refuse(reader, found[KAPPA], "kappa",
                           "at most 1e6; for more, give a \"maxwellian\"");
    struct thermal finished = *thermal;
    thermal_finish(&finished);
    return !found[CUTOFF] ||
           thermal->cutoff >= fmax(finished.parallel.value, finished.perpendicular.value) ||
           read_refuse(reader, found[CUTOFF], "cutoff",
                       "at least the temperature, since it is to end the tail");
}

bool thermal_read(const struct reader *reader, const struct node *node, bool has_kappa,
                  bool at_center, struct thermal *thermal)
{
    const char *name = has_kappa ? "kappa" : "maxwellian";
    const struct node *found[KEYS] = {NULL};
    if (!read_keys(reader, node, name, keys, has_kappa ? KEYS : KAPPA, found) ||
        !read_temperatures(reader, node, name, found, thermal))
        return false;
    thermal->is_plain = !has_kappa && found[TEMPERATURE] && !found[DRIFT];
    return read_drift(reader, found[DRIFT], thermal) &&
           read_axis(reader, found, at_center, thermal) &&
           (!has_kappa || read_tail(reader, node, found, thermal));
}

static struct temperature as_energy(struct temperature given)
{
    return (struct temperature){given.in_kelvin ? given.value * BOLTZMANN : given.value, false};
}

void thermal_finish(struct thermal *thermal)
{
    thermal->parallel = as_energy(thermal->parallel);
    thermal->perpendicular = as_energy(thermal->perpendicular);
    direction_normalise(thermal->axis);
}
