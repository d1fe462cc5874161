/* Finds where a curve first hits a stop that is a shape. A stop is identified by its index. */
#ifndef EVENTS_HITS_H
#define EVENTS_HITS_H

#include "scenario/stops.h"

#define NO_STOP SIZE_MAX

struct hit {
    double place; /* on the curve, or NEVER */
    size_t stop;
};

/* The first stop that a point is beyond, by more than round-off; or NO_STOP. */
size_t hits_stop_at(const struct stops *stops, larmor_vec3 x);
size_t hits_nearest(const struct stops *stops, larmor_vec3 x);
/* Where several stops meet at the point x of a hit, chooses the first in the list. `hit` is the
 * stop that was found, and `heading` the particle's direction. */
size_t hits_choose(const struct stops *stops, size_t hit, larmor_vec3 x, larmor_vec3 heading);

/* Returns true only if every shape is at least `distance` from x. It may return false in doubt. */
bool hits_are_far(const struct stops *stops, larmor_vec3 x, double distance);
struct hit hits_first(const struct stops *stops, const struct curve *curve, bool first_step);
/* Whether the orbit could hit any shape, given a cubic that follows it only roughly. */
bool hits_possible(const struct stops *stops, const struct curve *cubic);

#endif
