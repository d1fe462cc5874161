/* A particle's start from its group's distributions. */
#ifndef SOURCE_DRAW_H
#define SOURCE_DRAW_H

#include "source/search.h"

/* A particle that is to be drawn. */
struct draw {
    const struct scenario *scenario;
    const struct group *group;
    uint64_t id;
    const struct particle_source *source; /* from group_source */
};

/* `sum` and `seen` serve births by a density or on a surface. Returns NaN if such a search finds no
 * place, or if a scan has made an axis zero. */
larmor_vec3 draw_position(const struct draw *draw, struct field_sum *sum,
                          struct scalar_range *seen);
/* Returns gamma v, which is v without relativity. It is NaN for a relativistic speed of c or more,
 * and for a guiding centre whose row has too little energy for its motion along B. Only `at->x` is
 * read, unless draw_needs_field; B must then not be zero. */
larmor_vec3 draw_velocity(const struct draw *draw, const struct reading *at);

static inline bool draw_needs_field(const struct draw *draw)
{
    return distribution_has_pitch(&draw->source->velocity) || draw->group->file.markers ||
           draw->group->at_center || draw->source->thermal.follows_B;
}

/* Whether the gyration follows from a row's total energy, so that `at->U` is needed too. */
static inline bool draw_goes_by_energy(const struct draw *draw)
{
    return draw->group->at_center && draw->group->file.energies;
}

/* For a run in which some group has start times of its own. */
double draw_own_start_time(const struct scenario *scenario, uint64_t id);

static inline double draw_start_time(const struct scenario *scenario, uint64_t id)
{
    return scenario->particles.staggered ? draw_own_start_time(scenario, id) : scenario->time.start;
}

#endif
