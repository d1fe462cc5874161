/* An extension of a field: it is the Earth's field, in the axes in which a scenario gives
 * latitudes, longitudes and altitudes. Wrappers inherit it. A wrapper that moves or turns such a
 * base lists its own, with `moved` set. The core then warns of particles that start at a latitude
 * and longitude. */
#ifndef LARMOR_EARTH_H
#define LARMOR_EARTH_H

#include <larmor/plugin.h>

#define LARMOR_EARTH "larmor.earth"

typedef struct larmor_earth {
    bool moved;
} larmor_earth;

/* NULL for a field that is not the Earth's. */
static inline __attribute__((unused)) const larmor_earth *larmor_earth_of(const larmor_field *field)
{
    return (const larmor_earth *)larmor_extension_find(field->extensions, LARMOR_EARTH);
}

#endif
