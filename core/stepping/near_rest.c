/* Evaluates E at a particle's position, at other times. */
#include "stepping/near_rest.h"

#include <float.h>

#define NEAR_REST 1e6 /* a particle that moves by fewer roundings of x in a step is near rest */

/* E at several times, at the position where a lane's step began. */
struct looks {
    larmor_scalars times;
    larmor_vectors field; /* with q/m; NaN beyond the domain */
};

static void look(const struct pack *pack, size_t lane, struct looks *looks)
{
    larmor_vectors x;
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_LANES] = {0};
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&x, i, larmor_get(pack_vectors(pack->saved, RECORD_X), lane));
    field_sum_evaluate(
        pack->field.sum, PART_ELECTRIC,
        &(struct field_query){LARMOR_LANES, pack->field.start, &x, outside, looks->times}, U,
        &looks->field);
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&looks->field, i,
                   vector_with_charge(outside[i] ? (double)NAN : pack->field.charge_to_mass[lane],
                                      larmor_get(&looks->field, i)));
}

/* The times are evenly spaced in their logarithm. Each retry has another step, and so tests other
 * times. */
double near_rest_force_ahead(const struct pack *pack, size_t lane, double span)
{
    struct looks looks;
    double strongest = 0;
    for (size_t i = 0; i < LARMOR_LANES; i++)
        looks.times[i] = pack->origin[lane] +
                         span * pow(pack->pace[lane] / fabs(span), (double)i / LARMOR_LANES);
    look(pack, lane, &looks);
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        const double force = larmor_norm(larmor_get(&looks.field, i));
        strongest = isfinite(force) ? fmax(strongest, force) : strongest;
    }
    return strongest;
}

LARMOR_KERNEL(find_motions, (const struct pack *pack, double *share), (pack, share))
{
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const larmor_vec3 x = larmor_get(pack->batch.x, i);
        const larmor_vec3 way =
            larmor_subtract(x, larmor_get(pack_vectors(pack->saved, RECORD_X), i));
        const double grain = NEAR_REST * DBL_EPSILON;
        share[i] = larmor_dot(way, way) < grain * grain * larmor_dot(x, x) ? 0 : 1;
    }
}

void near_rest_find_shares(const struct pack *pack, double direction, double *share)
{
    const size_t E = pack->particles->layout.control + CONTROL_E;
    find_motions(pack->batch.isa, pack, share);
    for (size_t lane = 0; lane < pack->live; lane++) {
        if (share[lane] > 0)
            continue;
        struct looks looks;
        for (size_t i = 0; i < LARMOR_LANES; i++)
            looks.times[i] = pack->origin[lane] + direction * pack->pace[lane];
        look(pack, lane, &looks);
        const double by_place = larmor_norm(larmor_subtract(
            larmor_get(pack_vectors(pack->entries, E), lane), larmor_get(&looks.field, 0)));
        share[lane] = fmin(by_place / pack_change_of(pack, E, lane), 1);
    }
}
