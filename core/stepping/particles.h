/* The particles between visits to a thread: one record of doubles each. */
#ifndef STEPPING_PARTICLES_H
#define STEPPING_PARTICLES_H

#include "base/arena.h"
#include "stepping/record.h"

/* Checkpoints store these numbers, so it only grows at its end. */
enum fate {
    FATE_ACTIVE, /* `done`, once the run has ended */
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
    size_t capacity; /* more than that where ranks pass particles on */
    double *records;
    uint8_t *fates;
    size_t *active; /* indices, in order */
    size_t active_count;
    const uint64_t *ids; /* NULL where they follow on from the first */
    double step;         /* the fixed one, with its sign, once that is known; else 0 */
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

/* Gives memory to particles whose count, capacity and layout are set, and makes them all active. */
bool particles_allocate(struct particles *particles, struct arena *arena, struct error *error);
size_t particles_bytes_each(const struct particles *particles);
void particles_list_all(struct particles *particles);
/* The records and the fates. */
void particles_copy(struct particles *to, const struct particles *from);

#endif
