/* Moves starts off the surfaces of parts. The normal is the gradient of the clearance, taken a
 * little away from the surface, because a sheet's clearance has a kink on it. */
#include "source/emission.h"

#include "surface/barrier.h"

#define LOOK 4       /* how many skins from the start the gradient is taken */
#define TANGENT 1e-4 /* a velocity at a smaller sine to the surface picks no side */
#define EVEN 1e-4    /* nor does a net pull below this fraction of |q E| */

enum {
    /* Times at which a time-dependent field is sampled for a pull. */
    LOOKS = 1000
};

/* *height gets the height of x above the surface. */
static larmor_vec3 find_normal(const struct barrier *barrier, larmor_vec3 x, double skin,
                               double *height)
{
    larmor_vec3 best = x;
    for (int n = 0; n < 6; n++) {
        const larmor_vec3 other = larmor_add_scaled(x, (n < 3 ? LOOK : -LOOK) * skin,
                                                    larmor_vec(n % 3 == 0, n % 3 == 1, n % 3 == 2));
        if (barrier_clearance(barrier, other) > barrier_clearance(barrier, best))
            best = other;
    }
    const larmor_vec3 slope = barrier_slope(barrier, best, skin);
    const larmor_vec3 normal = larmor_scale(1 / (larmor_norm(slope) + DBL_MIN), slope);
    *height = barrier_clearance(barrier, best) - larmor_dot(normal, larmor_subtract(best, x));
    return normal;
}

/* The sum of q E on the two sides, along the normal; 0 if it is negligible. A voltage may be
 * switched on later, so the run's time is searched from the start, most finely at first. */
static double find_pull(const struct scenario *scenario, struct field_sum *sum,
                        const struct emission *start, const larmor_vec3 *side, larmor_vec3 normal)
{
    for (int n = 0; n <= (sum->timed ? LOOKS : 0); n++) {
        struct reading at[] = {{.x = side[0]}, {.x = side[1]}};
        field_sum_read(
            sum, start->t + (scenario->time.end - start->t) * pow((double)n / (double)LOOKS, 3), at,
            2);
        const double pull = start->charge * larmor_dot(normal, larmor_add(at[0].E, at[1].E));
        if (fabs(pull) > EVEN * fabs(start->charge) * larmor_norm(at[0].E))
            return pull;
    }
    return 0;
}

void emission_start(const struct scenario *scenario, struct field_sum *sum, struct emission *start)
{
    const struct stops *stops = &scenario->stops;
    for (const struct stop *stop = stops->stop + stops->own; stop < stops->stop + stops->count;
         stop++) {
        if (!stop->part || !(fabs(barrier_clearance(&stop->barrier, start->x)) <= stop->part->skin))
            continue;
        double height = 0;
        const double skin = stop->part->skin;
        const larmor_vec3 normal = find_normal(&stop->barrier, start->x, skin, &height);
        const larmor_vec3 side[] = {larmor_add_scaled(start->x, 2 * skin - height, normal),
                                    larmor_add_scaled(start->x, -2 * skin - height, normal)};
        const bool blocked[] = {stops_in_part(stops, side[0]), stops_in_part(stops, side[1])};
        double urge = span_direction(&scenario->time) * larmor_dot(start->v, normal);
        if (blocked[0] || blocked[1])
            urge = blocked[1] ? 1 : -1;
        else if (!(fabs(urge) > TANGENT * larmor_norm(start->v)))
            urge = find_pull(scenario, sum, start, side, normal);
        start->tied |= urge == 0;
        start->x = side[urge < 0];
    }
}
