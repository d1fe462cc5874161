/* What a method traces, and what follows from that for the rest of the core. */
#ifndef BASE_TRACED_H
#define BASE_TRACED_H

#include <larmor/plugin.h>

struct traced {
    const char *name;          /* in the plural */
    const char *name_at_start; /* the same, for a message about where they start */
    const char *time_unit;     /* of t, which along a field line is a length */
    /* The traced point is the particle itself: its v is gamma v, and E and B give its acceleration.
     * A guiding centre or a point on a field line follows B, and only the method knows its
     * velocity. */
    bool is_particle;
    /* the point is or stands for a particle, with a species, an energy and a time */
    bool has_particle;
    bool has_gyration; /* the method's state begins with the entries LARMOR_CENTER_... */
    /* The error in energy that counts as noise, as a fraction of the largest kinetic energy +
     * |U|. */
    double energy_noise;
};

/* NULL for an unknown value. */
const struct traced *traced_of(larmor_traces traces);

#endif
