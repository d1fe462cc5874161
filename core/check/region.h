/* The region of space and time in which a field is tested, and random points in it. */
#ifndef CHECK_REGION_H
#define CHECK_REGION_H

#include "base/random.h"
#include "engine/engine.h"

/* The field's bounds. Along an axis that has none, a short range round the first particle. */
larmor_box region_of_field(const struct engine *engine, const larmor_field *field);
larmor_vec3 region_draw_place(const larmor_box *box, struct random *random);
/* A time within the run. */
double region_draw_time(const struct engine *engine, struct random *random);

#endif
