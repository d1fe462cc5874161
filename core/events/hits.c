/* Tests a point or a curve against each of the stops that are shapes. */
#include "events/hits.h"

#include "surface/barrier.h"

size_t hits_stop_at(const struct stops *stops, larmor_vec3 x)
{
    for (size_t k = 0; k < stops->count; k++) {
        const struct barrier *barrier = stops_barrier(stops, k);
        if ((barrier && barrier_clearance(barrier, x) < -barrier_grain(barrier, x)) ||
            (stops->stop[k].part && part_encloses(stops->stop[k].part, x)))
            return k;
    }
    return NO_STOP;
}

size_t hits_nearest(const struct stops *stops, larmor_vec3 x)
{
    size_t nearest = NO_STOP;
    for (size_t k = 0; k < stops->count; k++) {
        const struct barrier *barrier = stops_barrier(stops, k);
        if (barrier &&
            (nearest == NO_STOP ||
             barrier_clearance(barrier, x) < barrier_clearance(stops_barrier(stops, nearest), x)))
            nearest = k;
    }
    return nearest;
}

/* A particle may have slid along one surface until it reached another. So a stop counts only if the
 * particle is passing through its surface, and not merely lying on it. */
size_t hits_choose(const struct stops *stops, size_t hit, larmor_vec3 x, larmor_vec3 heading)
{
    const struct barrier *own = hit == NO_STOP ? NULL : stops_barrier(stops, hit);
    for (size_t k = 0; own && stops->count > 1 && k < stops->count; k++) {
        const struct barrier *barrier = stops_barrier(stops, k);
        if (!barrier)
            continue;
        const double here = barrier_clearance(barrier, x);
        const double grain = 4 * (barrier_grain(barrier, x) + barrier_grain(own, x)) + 1e-100;
        const larmor_vec3 behind =
            larmor_add_scaled(x, -1e4 * (grain + fabs(here)) / larmor_norm(heading), heading);
        if (here <= fmax(barrier_clearance(own, x), 0) + grain &&
            (here < -grain || barrier_clearance(barrier, behind) > here + grain))
            return k;
    }
    return hit;
}

bool hits_are_far(const struct stops *stops, larmor_vec3 x, double distance)
{
    const struct curve point = {1, {x, x}};
    for (size_t k = 0; k < stops->count; k++)
        if (stops_barrier(stops, k) &&
            barrier_may_be_hit(stops_barrier(stops, k), &point, distance))
            return false;
    return true;
}

struct hit hits_first(const struct stops *stops, const struct curve *curve, bool first_step)
{
    struct hit first = {NEVER, NO_STOP};
    for (size_t k = 0; k < stops->count; k++) {
        const struct barrier *barrier = stops_barrier(stops, k);
        const double place = barrier ? barrier_first_hit(barrier, curve, first_step) : NEVER;
        if (place < first.place)
            first = (struct hit){place, k};
    }
    return first;
}

bool hits_possible(const struct stops *stops, const struct curve *cubic)
{
    const double margin = curve_margin(cubic);
    for (size_t k = 0; k < stops->count; k++)
        if (stops_barrier(stops, k) && barrier_may_be_hit(stops_barrier(stops, k), cubic, margin))
            return true;
    return false;
}
