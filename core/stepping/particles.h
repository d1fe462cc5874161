/* The particles while no thread is stepping them: one record of doubles each. */
#ifndef STEPPING_PARTICLES_H
#define STEPPING_PARTICLES_H

#include "base/arena.h"
#include "stepping/record.h"

/* Checkpoints store these numbers, so add new ones only at the end. */
enum fate {
    FATE_ACTIVE, /* shown as `done` once the run has ended */
    FATE_STOPPED,
    FATE_OUTSIDE,
    FATE_NOT_FINITE,
    FATE_FAULT,
    FATE_COLLAPSED, /* no step is short enough for the tolerance */
    FATE_CREEPING,  /* its steps would never get it to the end */
    FATE_FORCE,     /* a force is not finite, or too stiff for the step */
    FATES
};

static inline bool fate_is_divergence(enum fate fate)
{
    return fate >= FATE_NOT_FINITE;
}

struct particles {
    uint64_t first_id;
    size_t count;
    size_t capacity; /* above `count` where ranks may pass particles to each other */
    double *records;
    uint8_t *fates;
    size_t *active; /* the indices of the particles that have not ended, rising */
    size_t active_count;
    const uint64_t *ids; /* NULL where the ids are consecutive from `first_id` */
    double step; /* the fixed step with its sign; 0 under a tolerance, or until it is known */
    const struct catalog *catalog;
    struct layout layout;
};

static inline double *particles_record(const struct particles *particles, size_t index)
{
    return particles->records + index * particles->layout.width;
}

static inline uint64_t particles_id(const struct particles *particles, size_t index)
{
    return particles->ids ? particles->ids[index] : particles->first_id + index;
}

/* Allocates the arrays, and lists all particles as active. `count`, `capacity` and `layout` must be
 * set. */
bool particles_allocate(struct particles *particles, struct arena *arena, struct error *error);
size_t particles_bytes_each(const struct particles *particles);
void particles_list_all(struct particles *particles);
/* Copies the records and the fates, but not the active list. */
void particles_copy(struct particles *to, const struct particles *from);

#endif
