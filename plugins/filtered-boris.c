/* The implicit filtered Boris method of Hairer, Lubich and Wang, arXiv:1907.07452, as a one-step
 * map. With b = h B, s = |b|, K a = b x a, and t = (s/2) cot(s/2), the filters are
 *
 *     Psi = 1 + (1 - 1/t) K^2/s^2
 *     Y   = (1 - s/sin s) K/s^2
 *     P   = 1 + ((1 - cos s) K + (1 - sin s/s) K^2)/s^2
 *     1/P = 1 - K/2 + (1 - t) K^2/s^2
 *
 * P takes B at a point z between the particle and its guiding centre. A step is
 *
 *     z = x + (1 - (s/2)^2/sin^2(s/2)) v x B/|B|^2
 *     y = P(-h B(z)) (v + h Y E) + (h/2) Psi E
 *     x += h y
 *     v = (1/P)(h B(z)) (y + (h/2) Psi E) - h Y E
 *
 * The last line has the fields at the new x. Its z depends on the new v, and is found by iteration
 * from z = x.
 *
 * The filters have poles where s is a multiple of pi. Near a pole, the step is divided into equal
 * parts. */
#include "pushers/iteration.h"

#include <larmor/method.h>

#include <float.h>

#define SMALL 1e-4 /* s^2, below which the filters come from their Taylor series */

/* The coefficients of K (`once`) or K^2 (`twice`) in Psi, Y, P and 1/P, and that of h v x b
 * in z. */
struct filters {
    double psi, y, p_once, p_twice, inverse, z;
};

/* One of the equal parts of a step. A particle that has finished its parts has h = 0. */
struct part {
    larmor_scalars h;
    larmor_vectors E, B, z, B_at_z;
    larmor_vectors y;
    larmor_scalars change; /* of v in the latest iteration; 0 once the particle has converged */
};

LARMOR_INLINE struct filters filters_of(larmor_vec3 b)
{
    const double s2 = larmor_dot(b, b);
    const double a = sqrt(s2) / 2;
    const double r = larmor_reduce_angle(a);
    const double sinc =
        r / a * larmor_series_sinc(r * r); /* of a; with the cosine, up to a sign that cancels */
    const double cosine = larmor_series_cos(r * r);
    const double over = 1 / s2;
    const bool small = s2 < SMALL;
    return (struct filters){
        small ? -1 / 12.0 - s2 * (1 / 120.0 + s2 * (17 / 20160.0)) : (1 - sinc / cosine) * over,
        small ? -1 / 6.0 - s2 * (7 / 360.0 + s2 * (31 / 15120.0))
              : (1 - 1 / (sinc * cosine)) * over,
        small ? 0.5 - s2 * (1 / 24.0 - s2 / 720) : sinc * sinc / 2,
        small ? 1 / 6.0 - s2 * (1 / 120.0 - s2 / 5040) : (1 - sinc * cosine) * over,
        small ? 1 / 12.0 + s2 * (1 / 720.0 + s2 / 30240) : (1 - cosine / sinc) * over,
        small ? -1 / 12.0 - s2 * (1 / 240.0 + s2 / 6048) : (1 - 1 / (sinc * sinc)) * over};
}

/* (1 + once K + twice K^2) a */
LARMOR_INLINE larmor_vec3 filtered(larmor_vec3 a, larmor_vec3 b, double once, double twice)
{
    return larmor_turned(a, b, -once, twice);
}

/* The terms that depend only on the fields at x. */
struct pushes {
    larmor_vec3 of_y, of_psi; /* h Y E and (h/2) Psi E */
    larmor_vec3 to_z;         /* z = x + v x to_z */
};

LARMOR_INLINE struct pushes pushes_of(const struct part *part, size_t i)
{
    const double h = part->h[i];
    const larmor_vec3 b = larmor_scale(h, larmor_get(&part->B, i));
    const larmor_vec3 E = larmor_get(&part->E, i);
    const struct filters f = filters_of(b);
    return (struct pushes){larmor_scale(h * f.y, larmor_cross(b, E)),
                           larmor_scale(h / 2, filtered(E, b, 0, f.psi)), larmor_scale(h * f.z, b)};
}

LARMOR_KERNEL(find_z, (const larmor_batch *whole, struct part *part), (whole, part))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count)
        larmor_set(&part->z, i,
                   larmor_add(larmor_get(batch.x, i),
                              larmor_cross(larmor_get(batch.v, i), pushes_of(part, i).to_z)));
}

/* Finds y, and moves x. */
LARMOR_KERNEL(advance, (const larmor_batch *whole, struct part *part), (whole, part))
{
    const larmor_batch batch = *whole;
    LARMOR_FOR_EACH (i, batch.count) {
        const struct pushes push = pushes_of(part, i);
        const larmor_vec3 b = larmor_scale(-part->h[i], larmor_get(&part->B_at_z, i));
        const struct filters f = filters_of(b);
        const larmor_vec3 y = larmor_add(
            filtered(larmor_add(larmor_get(batch.v, i), push.of_y), b, f.p_once, f.p_twice),
            push.of_psi);
        larmor_set(&part->y, i, y);
        larmor_set(batch.x, i, larmor_add_scaled(larmor_get(batch.x, i), part->h[i], y));
        part->change[i] = DBL_MAX;
    }
}

/* One iteration for the new v and z. A particle that has converged keeps both. */
LARMOR_KERNEL(iterate, (const larmor_batch *whole, struct part *part, double *unsettled),
              (whole, part, unsettled))
{
    const larmor_batch batch = *whole;
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch.count) {
        const struct pushes push = pushes_of(part, i);
        const larmor_vec3 b = larmor_scale(part->h[i], larmor_get(&part->B_at_z, i));
        const larmor_vec3 old = larmor_get(batch.v, i);
        const larmor_vec3 next =
            larmor_subtract(filtered(larmor_add(larmor_get(&part->y, i), push.of_psi), b, -0.5,
                                     filters_of(b).inverse),
                            push.of_y);
        const double last = part->change[i];
        const double change =
            last == DBL_MAX ? DBL_MAX / 2 : larmor_norm(larmor_subtract(next, old));
        const bool open = iteration_is_open(last, change, larmor_norm(next));
        const larmor_vec3 v = larmor_pick(last > 0, next, old);
        larmor_set(batch.v, i, v);
        larmor_set(&part->z, i, larmor_add(larmor_get(batch.x, i), larmor_cross(v, push.to_z)));
        part->change[i] = open ? change : 0;
        most[i_lane] = larmor_max(most[i_lane], part->change[i]);
    }
    *unsettled = larmor_largest(most);
}

/* `part` holds E and B at the batch's x, both before and after. */
static void take_part(const larmor_batch *batch, struct part *part, double t)
{
    larmor_scalars U;
    double unsettled = 1;
    find_z(batch->isa, batch, part);
    batch->magnetic(batch, t, &part->z, &part->B_at_z);
    advance(batch->isa, batch, part);
    batch->electric(batch, t, batch->x, U, &part->E);
    batch->magnetic(batch, t, batch->x, &part->B);
    part->B_at_z = part->B;
    for (int iterations = 0; unsettled > 0 && iterations < MOST_ITERATIONS; iterations++) {
        if (iterations)
            batch->magnetic(batch, t, &part->z, &part->B_at_z);
        iterate(batch->isa, batch, part, &unsettled);
    }
    for (size_t i = 0; i < batch->count; i++)
        batch->marks[i] |= part->change[i] > 0 ? LARMOR_MARK_FAULT : 0;
}

/* The fewest parts for which each has s <= pi/2 or |sin s| >= 1/2, and so is clear of the poles. */
static double count_parts(double s)
{
    int count = 1;
    while (s / count > LARMOR_PI / 2 && fabs(sin(s / count)) < 0.5)
        count++;
    return count;
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    struct part part;
    larmor_scalars parts;
    double most = 1;
    batch->electric(batch, t, batch->x, parts, &part.E);
    batch->magnetic(batch, t, batch->x, &part.B);
    for (size_t i = 0; i < batch->count; i++) {
        parts[i] = count_parts(fabs(h) * batch->pace[i] * larmor_norm(larmor_get(&part.B, i)));
        most = larmor_max(most, parts[i]);
    }
    for (int n = 0; n < most; n++) {
        for (size_t i = 0; i < batch->count; i++)
            part.h[i] = n < parts[i] ? h * batch->pace[i] / parts[i] : 0;
        take_part(batch, &part, t + h);
    }
}

static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    *method = (larmor_method){
        .order = 2,
        .symmetric = true,
        .supports = LARMOR_TRAIT_NON_POTENTIAL,
        .step_fault = "the implicit step of filtered-boris does not converge; take a smaller step",
        .step = step,
        .paced = true,
    };
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "filtered-boris",
    .description = "Hairer, Lubich and Wang's filtered Boris method; a baseline for strong fields",
    .create_method = create,
};
