/* One thread's workspace: up to LARMOR_BATCH particles, transposed for the vector units. */
#ifndef ENGINE_PACK_H
#define ENGINE_PACK_H

#include "engine/particles.h"
#include "engine/sampler.h"

struct pack {
    larmor_marks marks[LARMOR_BATCH];
    larmor_scalars mass;
    larmor_scalars U;      /* as pack_measure leaves it */
    larmor_scalars poison; /* as pack_is_healthy leaves it: NaN where a particle is not finite */
    larmor_scalars error;  /* as tally_watch leaves it: of the physical energy */
    larmor_batch batch;
    const larmor_method *method;
    struct sampler *sampler;
    struct particles *particles;
    larmor_scalars *rows;      /* one for each entry of a record */
    larmor_scalars *saved;     /* the same, from before a step */
    size_t live;               /* the lanes after these repeat the first */
    size_t slot[LARMOR_BATCH]; /* each lane's place in the active list */
};

struct pack *pack_new(const struct model *model, const larmor_method *method, larmor_isa isa,
                      struct particles *particles, struct arena *arena, struct error *error);

static inline size_t pack_index(const struct pack *pack, size_t lane)
{
    return pack->particles->active[pack->slot[lane]];
}

static inline struct sample pack_sample(struct pack *pack, double t, const larmor_vectors *x)
{
    return (struct sample){pack->batch.count, t, x, pack->marks};
}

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
