/* Reads a beam's emittance, Twiss parameters and spreads. */
#include "scenario/beam.h"

#include <larmor/kernel.h>

/* A wider Gaussian has over 0.04% of its area below zero, and was probably meant as a
 * percentage. */
#define WIDEST_SPREAD 0.3

enum {
    EMITTANCE,
    NORMALIZED,
    BETA,
    ALPHA,
    X_AXIS,
    ENERGY_SPREAD,
    MOMENTUM_SPREAD,
    LENGTH,
    KEYS
};
static const char *const keys[KEYS] = {
    "emittance",     "normalized_emittance", "beta",        "alpha", "x_axis",
    "energy_spread", "momentum_spread",      "bunch_length"};

/* One number serves both planes. */
static bool read_planes(const struct reader *reader, const struct node *const *found, int key,
                        struct beam *beam)
{
    const struct node *node = found[key];
    if (!node)
        return true;
    if (node->kind == NODE_LIST && node->count != 2)
        return read_refuse(reader, node, keys[key], "one number, or two in brackets for x and y");
    beam->has_planes |= node->kind == NODE_LIST;
    bool ok = true;
    for (size_t k = 0; ok && k < 2; k++) {
        const struct node *item = items_at(node, k);
        ok = key == ALPHA  ? read_real(reader, item, keys[key], NULL, &beam->alpha[k])
             : key == BETA ? read_positive(reader, item, keys[key], "m", &beam->beta[k])
                           : read_not_negative(reader, item, keys[key], "m", &beam->emittance[k]);
    }
    return ok;
}

static bool read_spread(const struct reader *reader, const struct node *const *found,
                        struct beam *beam)
{
    const int key = found[ENERGY_SPREAD] ? ENERGY_SPREAD : MOMENTUM_SPREAD;
    beam->of_energy = found[ENERGY_SPREAD];
    return (read_not_negative(reader, found[key], keys[key], NULL, &beam->spread) &&
            beam->spread <= WIDEST_SPREAD) ||
           read_refuse(reader, found[key], keys[key],
                       "a fraction from 0 to 0.3, such as 0.01 for 1%; for any other spread, give "
                       "the velocity a size such as {normal: {mean, sigma}}");
}

bool beam_read(const struct reader *reader, const struct node *node, struct beam *beam)
{
    const struct node *found[KEYS];
    if (!read_keys(reader, node, "beam", keys, KEYS, found) ||
        !read_either(reader, keys, found, EMITTANCE, NORMALIZED) ||
        !read_either(reader, keys, found, ENERGY_SPREAD, MOMENTUM_SPREAD))
        return false;
    *beam = (struct beam){.given = true,
                          .normalized = found[NORMALIZED],
                          .has_x_axis = found[X_AXIS],
                          .x_axis = {1, 0, 0}};
    if (beam->normalized && !reader->si && reader->inverse_c2 == 0)
        return error_input(reader->error, found[NORMALIZED]->place,
                           "a normalized emittance needs the speed of light, which this run lacks; "
                           "give \"emittance\", or add \"units: si\" or \"relativistic: true\"");
    const int emittance = beam->normalized ? NORMALIZED : EMITTANCE;
    return read_require(reader, node, "beam", found[emittance], "emittance: 1 mm mrad") &&
           read_require(reader, node, "beam", found[BETA], "beta: 2 m") &&
           read_planes(reader, found, emittance, beam) && read_planes(reader, found, BETA, beam) &&
           read_planes(reader, found, ALPHA, beam) &&
           read_direction(reader, found[X_AXIS], "x_axis", beam->x_axis) &&
           read_spread(reader, found, beam) &&
           read_not_negative(reader, found[LENGTH], keys[LENGTH], "m", &beam->length);
}

double beam_axis_sine(const struct beam *beam, const double *direction)
{
    double unit[2][3];
    memcpy(unit[0], beam->x_axis, sizeof unit[0]);
    memcpy(unit[1], direction, sizeof unit[1]);
    direction_normalise(unit[0]);
    direction_normalise(unit[1]);
    return larmor_norm(larmor_cross(larmor_vec_of(unit[0]), larmor_vec_of(unit[1])));
}
