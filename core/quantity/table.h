/* The built-in quantities. */
#ifndef QUANTITY_TABLE_H
#define QUANTITY_TABLE_H

#include "quantity/states.h"

enum property {
    OF_PARTICLE = 1 << 0, /* a field line does not have the quantity */
    ONLY_IN_SI = 1 << 1,
    LASTING = 1 << 2, /* it is the same all along an orbit */
    ALWAYS_WRITTEN = 1 << 3,
    OF_SPEED = 1 << 4,   /* it depends on the speed, but not on the direction */
    WRAPS = 1 << 5,      /* an angle that jumps by a whole turn */
    OF_AZIMUTH = 1 << 6, /* it changes when the orbit is turned about the z axis */
    /* No scan, scalar or definition can take its name. Only the quantities of release 1.1.0 are
     * reserved, so that a new quantity breaks no scenario. */
    RESERVED = 1 << 7
};

struct built_in {
    const char *name;
    const char *unit; /* NULL for none */
    unsigned properties, needs;
    void (*compute)(larmor_isa isa, const struct states *states, double *out);
    const char *meaning; /* for `larmor list quantities` and the manual */
};

/* It ends with a row whose name is NULL. */
extern const struct built_in built_ins[];

/* In any letter case; NULL if there is none. */
const struct built_in *built_in_find(const char *name);
/* The unit in this run. Along a field line, t is a length and the velocity a unit vector. A weight
 * may be a rate. */
const char *built_in_unit(const struct built_in *built_in, const struct scenario *scenario);

#endif
