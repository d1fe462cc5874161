/* Allocates and copies the particles' records. */
#include "stepping/particles.h"

#include <string.h>

bool particles_allocate(struct particles *particles, struct arena *arena, struct error *error)
{
    const size_t count = particles->capacity;
    particles->records = arena_array(arena, count, particles->layout.width * sizeof(double), error);
    particles->fates = arena_array(arena, count, sizeof *particles->fates, error);
    particles->active = arena_array(arena, count, sizeof *particles->active, error);
    if (!particles->records || !particles->fates || !particles->active)
        return false;
    particles_list_all(particles);
    return true;
}

size_t particles_bytes_each(const struct particles *particles)
{
    return particles->layout.width * sizeof(double) + sizeof *particles->fates +
           sizeof *particles->active;
}

void particles_list_all(struct particles *particles)
{
    particles->active_count = particles->count;
    for (size_t index = 0; index < particles->count; index++)
        particles->active[index] = index;
}

void particles_copy(struct particles *to, const struct particles *from)
{
    to->first_id = from->first_id;
    to->count = from->count;
    memcpy(to->records, from->records, from->count * from->layout.width * sizeof *from->records);
    memcpy(to->fates, from->fates, from->count * sizeof *from->fates);
}
