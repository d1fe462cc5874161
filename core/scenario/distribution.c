#include "scenario/distribution.h"

#include "base/names.h"
#include "base/units.h"

#include <math.h>
#include <string.h>

static bool read_uniform(const struct reader *reader, const struct node *node, const char *unit,
                         struct distribution *out)
{
    out->spread = SPREAD_UNIFORM;
    return read_corners(reader, node, "uniform", unit, out->a, out->b);
}

static bool read_normal(const struct reader *reader, const struct node *node, const char *unit,
                        struct distribution *out)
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
    for (size_t k = 0; k < 3; k++) { /* one number serves all three axes */
        const struct node *sigma = items_at(found[1], k);
        if (!read_real(reader, sigma, "sigma", unit, &out->b[k]))
            return false;
        if (out->b[k] < 0)
            return read_refuse(reader, sigma, "sigma", "zero or more");
    }
    return true;
}

static bool read_energy(const struct reader *reader, const struct node *node, const char *name,
                        double *energy)
{
    return read_real(reader, node, name, "J", energy) &&
           (*energy >= 0 || read_refuse(reader, node, name, "zero or more"));
}

/* In SI, a temperature is in kelvin unless it has a unit of energy. */
static bool read_maxwellian(const struct reader *reader, const struct node *node,
                            struct distribution *out)
{
    static const char *const keys[] = {"temperature"};
    const struct node *temperature = NULL;
    out->spread = SPREAD_MAXWELLIAN;
    if (!read_keys(reader, node, "maxwellian", keys, 1, &temperature) ||
        !read_require(reader, node, "maxwellian", temperature, "temperature: 10 keV"))
        return false;
    if (!reader->si || !read_real(reader, temperature, "temperature", "K", &out->energy) ||
        out->energy < 0)
        return read_energy(reader, temperature, "temperature", &out->energy);
    out->energy *= BOLTZMANN;
    out->bare_kelvin = !strpbrk(temperature->text, "Kk");
    return true;
}

static bool read_direction(const struct reader *reader, const struct node *node,
                           struct distribution *out)
{
    out->spread = name_equal(node->text, "isotropic") ? SPREAD_ISOTROPIC : SPREAD_DIRECTED;
    if (out->spread == SPREAD_DIRECTED && node->kind != NODE_LIST && strlen(node->text) != 1)
        return read_refuse(reader, node, "direction", "a vector such as [0, 0, 1], or isotropic");
    return out->spread == SPREAD_ISOTROPIC || read_unit_vector(reader, node, "direction", out->a);
}

static bool read_pitch(const struct reader *reader, const struct node *pitch,
                       const struct node *phase, struct distribution *out)
{
    out->spread = phase && name_equal(phase->text, "random") ? SPREAD_GYROTROPIC : SPREAD_PITCHED;
    return read_real(reader, pitch, "pitch_angle", "rad", &out->a[0]) &&
           ((out->a[0] >= 0 && out->a[0] <= M_PI) ||
            read_refuse(reader, pitch, "pitch_angle",
                        "from 0 to 180 deg; a bare number is in radians")) &&
           (out->spread == SPREAD_GYROTROPIC ||
            read_real(reader, phase, "gyrophase", "rad", &out->a[1]));
}

bool distribution_read_position(const struct reader *reader, const struct node *node,
                                struct distribution *position)
{
    static const char *const keys[] = {"uniform", "normal"};
    if (node->kind != NODE_MAP)
        return read_vector(reader, node, "position", "m", position->a);
    size_t which = 0;
    const struct node *value = NULL;
    return read_one_of(reader, node, "position", keys, COUNT_OF(keys), &which, &value) &&
           (which == 0 ? read_uniform : read_normal)(reader, value, "m", position);
}

bool distribution_read_velocity(const struct reader *reader, const struct node *node,
                                struct distribution *velocity)
{
    enum {
        UNIFORM,
        NORMAL,
        MAXWELLIAN,
        ENERGY,
        DIRECTION,
        PITCH,
        PHASE
    };
    static const char *const keys[] = {"uniform",   "normal",      "maxwellian", "energy",
                                       "direction", "pitch_angle", "gyrophase"};
    const struct node *found[COUNT_OF(keys)];
    if (node->kind != NODE_MAP)
        return read_vector(reader, node, "velocity", "m/s", velocity->a);
    if (!read_keys(reader, node, "velocity", keys, COUNT_OF(keys), found))
        return false;
    unsigned given = 0;
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        given |= found[k] ? 1U << k : 0;
    switch (given) {
    case 1U << UNIFORM:
        return read_uniform(reader, found[UNIFORM], "m/s", velocity);
    case 1U << NORMAL:
        return read_normal(reader, found[NORMAL], "m/s", velocity);
    case 1U << MAXWELLIAN:
        return read_maxwellian(reader, found[MAXWELLIAN], velocity);
    case 1U << ENERGY | 1U << DIRECTION:
        return read_energy(reader, found[ENERGY], "energy", &velocity->energy) &&
               read_direction(reader, found[DIRECTION], velocity);
    case 1U << ENERGY | 1U << PITCH:
    case 1U << ENERGY | 1U << PITCH | 1U << PHASE:
        return read_energy(reader, found[ENERGY], "energy", &velocity->energy) &&
               read_pitch(reader, found[PITCH], found[PHASE], velocity);
    default:
        return error_input(
            reader->error, node->place,
            "these keys do not make a velocity; give exactly one of: uniform, normal, "
            "maxwellian, energy with direction, or energy with pitch_angle");
    }
}

bool distribution_is_random(const struct distribution *distribution)
{
    return distribution->spread != SPREAD_NONE && distribution->spread != SPREAD_DIRECTED &&
           distribution->spread != SPREAD_PITCHED;
}
