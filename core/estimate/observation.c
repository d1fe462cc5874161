/* Finds the energies, the guiding centre and the requested quantities of a row. */
#include "estimate/observation.h"

#include <larmor/method.h>

#define MAGNETISED 0.25 /* the largest gyroradius, over the field's scale, with a guiding centre */

/* The part of the kinetic energy that belongs to a component of gamma v with this square. */
static double energy_of(const struct states *states, size_t i, double square)
{
    return states->mass[i] * square / (1 + states->gamma[i]);
}

/* Finds a magnetised particle's guiding centre. Its drift is the sum of the E x B, gradient and
 * curvature drifts. */
static void find_center(const struct states *states, size_t i, struct observation *seen)
{
    const double ratio = states->charge[i] / states->mass[i];
    const double gamma = states->gamma[i];
    const larmor_vec3 B = larmor_scale(ratio, larmor_get(&states->B, i));
    const double inverse = 1 / larmor_norm(B);
    const larmor_vec3 b = larmor_scale(inverse, B);
    larmor_vec3 by[4] = {{0, 0, 0}};
    for (size_t k = 0; k < 3; k++)
        by[k] = larmor_scale(ratio, larmor_get(&states->slopes[k], i));
    const larmor_vec3 of_E =
        larmor_scale(ratio * inverse, larmor_cross(larmor_get(&states->E, i), b));
    const larmor_vec3 w = larmor_add_scaled(larmor_get(&states->u, i), -gamma, of_E);
    const larmor_vec3 r = larmor_scale(inverse, larmor_cross(b, w));
    const double along = larmor_dot(w, b);
    const double across = larmor_norm(r) / inverse;
    if (!(larmor_gyroradius_ratio(B, by[0], by[1], by[2], along, across) < MAGNETISED))
        return;
    const double swing = larmor_swing_along(B, by, w, r);
    const larmor_vec3 gradient = {larmor_dot(b, by[0]), larmor_dot(b, by[1]), larmor_dot(b, by[2])};
    const larmor_vec3 push = larmor_add_scaled(larmor_scale(across * across / 2, gradient),
                                               along * along, larmor_change_along(by, b));
    seen->center = larmor_subtract(seen->x, r);
    seen->b = b;
    seen->radius = across * inverse;
    seen->frequency = 1 / (inverse * gamma);
    seen->mean_across = energy_of(states, i, across * across - swing * (2 * along + swing));
    seen->mean_along = along + swing;
    seen->mean_moment = (across * across - swing * (2 * along + swing)) * fabs(ratio) /
                        (2 * (1 / inverse - larmor_dot(r, gradient)));
    seen->drift =
        larmor_norm(larmor_add_scaled(of_E, inverse * inverse / gamma, larmor_cross(b, push)));
}

static void take_center(const struct states *states, size_t i, struct observation *seen)
{
    const larmor_vec3 B =
        larmor_scale(states->charge[i] / states->mass[i], larmor_get(&states->B, i));
    seen->center = seen->x;
    seen->b = larmor_scale(1 / larmor_norm(B), B);
    seen->radius = states->across[i] / larmor_norm(B);
    seen->frequency = larmor_norm(B) / states->gamma[i];
    seen->mean_across = seen->across;
    seen->mean_along = copysign(1, states->charge[i]) * states->along[i];
    seen->mean_moment = seen->moment;
    seen->drift = larmor_norm(larmor_cross(seen->v, seen->b));
    seen->motion = larmor_max(seen->kinetic, energy_of(states, i, seen->drift * seen->drift));
}

void observation_take(struct evaluation *evaluation, const struct row *rows, size_t count,
                      struct observation *seen)
{
    const struct catalog *catalog = evaluation->catalog;
    const struct traced *traced = catalog->scenario->traced;
    const bool gyrates = traced->has_particle && evaluation->sum->magnetic;
    const double nan = (double)NAN;
    struct states *states = &evaluation->states;
    struct subset subset = catalog->for_columns;
    subset.needs |= NEEDS_MOTION | NEEDS_SPECIES | (gyrates ? NEEDS_PARTS | NEEDS_B : 0) |
                    (gyrates && traced->is_particle ? NEEDS_ELECTRIC | NEEDS_SLOPES : 0);
    states_take_rows(states, catalog->scenario, rows, count, subset.needs, catalog->kept_count);
    states->own_times = true;
    evaluation_run(evaluation, &subset, false);
    for (size_t i = 0; i < count; i++) {
        struct observation *one = &seen[i];
        one->t = rows[i].t;
        one->x = larmor_vec_of(rows[i].x);
        one->v = larmor_vec_of(rows[i].v);
        one->motion = one->kinetic =
            traced->has_particle ? energy_of(states, i, states->square[i]) : nan;
        one->across = gyrates ? energy_of(states, i, states->across[i] * states->across[i]) : nan;
        one->center = one->b = larmor_vec(nan, nan, nan);
        one->radius = one->frequency = one->mean_across = one->drift = nan;
        one->mean_along = one->mean_moment = nan;
        const larmor_vec3 B = gyrates ? larmor_get(&states->B, i) : one->b;
        one->parallel = larmor_scale(larmor_dot(one->v, B) / larmor_dot(B, B), B);
        one->moment = gyrates ? states->across[i] * states->across[i] / (2 * larmor_norm(B)) : nan;
        if (gyrates)
            (traced->is_particle ? find_center : take_center)(states, i, one);
        for (size_t k = 0; k < catalog->scenario->estimated.count; k++)
            one->requested[k] = evaluation_of(evaluation, catalog->estimated[k].quantity)[i];
    }
}
