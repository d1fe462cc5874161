/* Starts on the surface of a field's part, as on a cathode. */
#ifndef SOURCE_EMISSION_H
#define SOURCE_EMISSION_H

#include "loader/field_sum.h"

struct emission {
    larmor_vec3 x, v;
    double charge, t;
    bool tied; /* it starts on a sheet, and neither v nor E picks a side */
};

/* Moves a start that lies on a part just off the surface, into free space. On a sheet, it picks the
 * side that the velocity points to, or else the side to which E first pulls the particle. */
void emission_start(const struct scenario *scenario, struct field_sum *sum, struct emission *start);

#endif
