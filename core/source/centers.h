/* Particles that are given by their guiding centres. */
#ifndef SOURCE_CENTERS_H
#define SOURCE_CENTERS_H

#include "loader/field_sum.h"

/* The unit vector at this cosine and sine to B. Its gyrophase counts from the direction away from
 * the z axis, so that starts which differ only in phi are alike in an axisymmetric field. */
larmor_vec3 centers_direction(larmor_vec3 x, larmor_vec3 B, double cosine, double sine,
                              double phase);

struct start_state {
    larmor_vec3 x, u; /* u is gamma v */
};

/* Finds the particle from its guiding centre, whose u has the gyro-averaged pitch and the
 * gyrophase. Returns the centre unchanged if there is no such particle, as near a null of B. */
struct start_state centers_find_particle(struct field_sum *sum, struct start_state center, double t,
                                         double charge_to_mass, double inverse_c2);

#endif
