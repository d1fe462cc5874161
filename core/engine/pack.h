/* One thread's workspace: up to LARMOR_BATCH particles, transposed for the vector units. */
#ifndef ENGINE_PACK_H
#define ENGINE_PACK_H

#include "engine/particles.h"
#include "engine/sampler.h"

struct pack {
    larmor_marks marks[LARMOR_BATCH];
    larmor_scalars mass, charge_to_mass;
    larmor_scalars origin, pace;
    larmor_scalars kinetic;
    larmor_scalars U;       /* these two as pack_measure_physical leaves them */
    larmor_scalars poison;  /* as pack_is_healthy leaves it: NaN where a particle is not finite */
    larmor_scalars watched; /* a temporary for those who watch the pack */
    larmor_vectors last_x;  /* these two for events_near */
    larmor_scalars last_speed;
    larmor_batch batch;
    larmor_points points; /* for calls straight to a lone field */
    const larmor_field *field;
    const larmor_method *method;
    const struct groups *groups;
    double inverse_c2; /* 0 unless the run is relativistic */
    struct sampler *sampler;
    struct particles *particles;
    larmor_scalars *rows;      /* one for each entry of a record */
    larmor_scalars *saved;     /* the same, from before a step */
    size_t live;               /* the lanes after these repeat the first */
    size_t slot[LARMOR_BATCH]; /* each lane's place in the active list */
};

struct pack *pack_new(const struct scenario *scenario, const struct model *model,
                      const larmor_method *method, larmor_isa isa, struct particles *particles,
                      struct arena *arena, struct error *error);

static inline size_t pack_index(const struct pack *pack, size_t lane)
{
    return pack->particles->active[pack->slot[lane]];
}

static inline uint64_t pack_id(const struct pack *pack, size_t lane)
{
    return pack->particles->first_id + pack_index(pack, lane);
}

static inline const struct group *pack_group(const struct pack *pack, size_t lane)
{
    return groups_find(pack->groups, pack_id(pack, lane));
}

#define PACK_SAMPLE(pack, t, x) (&(struct sample){(pack)->batch.count, t, x, (pack)->marks})

/* Takes `count` particles from the active list. */
void pack_load(struct pack *pack, size_t first_slot, size_t count);
void pack_store(const struct pack *pack, size_t lane, double t, enum fate fate);
/* Drops the lanes whose particles have been stored with a fate other than FATE_ACTIVE. */
void pack_compact(struct pack *pack);

void pack_save(struct pack *pack);
void pack_restore(struct pack *pack);
void pack_restore_lane(struct pack *pack, size_t lane);

/* Sets the physical energy, and then the modified one, which needs the method's state. */
void pack_measure_physical(struct pack *pack, double t);
void pack_measure_modified(struct pack *pack, double t);
/* Whether every lane is finite and unmarked. */
bool pack_is_healthy(struct pack *pack);
/* After pack_is_healthy. */
enum fate pack_diagnose(const struct pack *pack, size_t lane);

#endif
