/* The particles between visits to a thread: one record of doubles each. */
#ifndef ENGINE_PARTICLES_H
#define ENGINE_PARTICLES_H

#include "base/arena.h"

/* Checkpoints store these two enumerations, so they only grow at their end.
 * Energies are per unit mass. A step changes the entries from RECORD_ENERGY on. */
enum record_entry {
    RECORD_H0,
    RECORD_LARGEST, /* the largest kinetic energy + |U| seen */
    RECORD_T,
    RECORD_ENERGY,
    RECORD_MODIFIED,
    RECORD_X,
    RECORD_V = RECORD_X + 3, /* gamma v in a relativistic run */
    RECORD_STATE = RECORD_V + 3
};

enum fate {
    FATE_ACTIVE, /* `done`, once the run has ended */
    FATE_STOPPED,
    FATE_OUTSIDE,
    FATE_NOT_FINITE,
    FATE_FAULT,
    FATES
};

struct particles {
    uint64_t first_id;
    size_t count;
    size_t width; /* of a record */
    double *records;
    uint8_t *fates;
    size_t *active; /* indices, in order */
    size_t active_count;
};

static inline double *particles_record(const struct particles *particles, size_t index)
{
    return particles->records + index * particles->width;
}

#define ROW_HEADER "id,t,x,y,z,vx,vy,vz,energy,modified_energy"

/* A particle at one instant, in the user's units. */
struct row {
    uint64_t id;
    double t;
    double x[3], v[3];
    double gamma; /* 1 unless the run is relativistic */
    double energy, modified_energy;
    larmor_status status;
};

#endif
