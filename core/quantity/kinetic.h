/* The kinetic energy of a row's particle, with a guiding centre's gyration; 0 for a field line. */
#ifndef QUANTITY_KINETIC_H
#define QUANTITY_KINETIC_H

#include "quantity/row.h"
#include "scenario/scenario.h"

static inline double row_kinetic_energy(const struct scenario *scenario, const struct row *row)
{
    const larmor_vec3 u = scenario->traced->has_gyration
                              ? larmor_vec(row->along, row->across, 0)
                              : larmor_scale(row->gamma, larmor_vec_of(row->v));
    return scenario->traced->has_particle ? groups_species(&scenario->particles, row->id).mass *
                                                larmor_dot(u, u) / (1 + row->gamma)
                                          : 0;
}

#endif
