/* All that the core knows of the Earth: geodetic coordinates on the ellipsoid of WGS 84, in
 * Earth-fixed metres. A *station* is a latitude, a longitude and an altitude. An *arrival* is the
 * zenith angle and the azimuth that a particle comes from. */
#ifndef SURFACE_EARTH_H
#define SURFACE_EARTH_H

#include "surface/shape.h"

/* `found` has the nodes of the keys in the order above, with NULL for an absent key. */
bool earth_read_station(const struct reader *reader, const struct node *map,
                        const struct node *const *found, double *station);
bool earth_read_arrival(const struct reader *reader, const struct node *const *found,
                        double *arrival);

larmor_vec3 earth_place(const double *station);
/* The unit velocity of a particle that arrives at x from this zenith angle and azimuth. */
larmor_vec3 earth_heading(larmor_vec3 x, const double *arrival);
double earth_latitude(larmor_vec3 x);
double earth_altitude(larmor_vec3 x);

#endif
