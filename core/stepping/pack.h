/* One thread's workspace: up to LARMOR_BATCH particles, transposed for the vector units. */
#ifndef STEPPING_PACK_H
#define STEPPING_PACK_H

#include "stepping/batch_field.h"
#include "stepping/encounter.h"

struct pack {
    larmor_marks marks[LARMOR_BATCH];
    larmor_scalars mass;
    larmor_scalars start_time;
    larmor_scalars origin, pace; /* each lane's clock */
    larmor_scalars kinetic;
    larmor_scalars U;      /* these two as pack_measure_physical leaves them */
    larmor_scalars poison; /* as pack_is_healthy leaves it: NaN where a particle is not finite */
    struct batch_field field;
    larmor_batch batch;
    larmor_extension extensions[3]; /* the batch's */
    bool asked_for_step;            /* through <larmor/first_step.h> */
    const larmor_method *method;
    const struct instance *instance; /* of that */
    const struct model *model;
    const struct scenario *scenario;
    const struct traced *traced;
    double inverse_c2; /* the batch's, but 0 where v is not gamma v, as for a guiding centre */
    struct particles *particles;
    larmor_scalars *rows;      /* one for each entry of a record */
    larmor_scalars *saved;     /* the same, from before a step */
    size_t live;               /* the lanes after these repeat the first */
    size_t slot[LARMOR_BATCH]; /* each lane's place in the active list */
    bool stored[LARMOR_BATCH]; /* it has gone back to its record */
};

/* The lanes of a `plain` pack always share their time and step. */
struct pack *pack_new(const struct engine_plan *plan, struct particles *particles, bool plain,
                      struct arena *arena, struct error *error);

static inline size_t pack_index(const struct pack *pack, size_t lane)
{
    return pack->particles->active[pack->slot[lane]];
}

static inline uint64_t pack_id(const struct pack *pack, size_t lane)
{
    return particles_id(pack->particles, pack_index(pack, lane));
}

static inline const struct group *pack_group(const struct pack *pack, size_t lane)
{
    return groups_find(&pack->scenario->particles, pack_id(pack, lane));
}

static inline struct lanes pack_lanes(const struct pack *pack)
{
    return (struct lanes){pack->particles, pack->rows, pack->slot, &pack->live, pack->start_time};
}

/* Three rows, from `entry` on, as vectors. */
static inline larmor_vectors *pack_vectors(larmor_scalars *rows, size_t entry)
{
    return (larmor_vectors *)&rows[entry];
}

/* The length by which a lane's vector has changed since it was saved. */
LARMOR_INLINE double pack_change_of(const struct pack *pack, size_t entry, size_t lane)
{
    return larmor_norm(larmor_subtract(larmor_get(pack_vectors(pack->rows, entry), lane),
                                       larmor_get(pack_vectors(pack->saved, entry), lane)));
}

/* A lane's gamma v, as larmor_bodies has it. */
LARMOR_INLINE larmor_vec3 pack_momentum(const struct pack *pack, size_t lane)
{
    larmor_scalars *state = pack->batch.state;
    return pack->traced->has_gyration ? larmor_vec(copysign(1, pack->field.charge_to_mass[lane]) *
                                                       state[LARMOR_CENTER_ALONG][lane],
                                                   state[LARMOR_CENTER_ACROSS][lane], 0)
                                      : larmor_get(pack->batch.v, lane);
}

static inline double pack_stretch(const struct pack *pack, size_t lane)
{
    return layout_stretch(&pack->particles->layout, (const double *)pack->rows + lane,
                          LARMOR_BATCH);
}

/* Where the entries that make a row end. */
static inline size_t pack_row_entries(const struct pack *pack)
{
    return pack->traced->has_gyration ? ROW_ENTRIES : RECORD_STATE;
}

/* Takes `count` particles from the active list: in place of its own, or beside them. */
void pack_load(struct pack *pack, size_t first_slot, size_t count);
void pack_append(struct pack *pack, size_t first_slot, size_t count);
/* Appends another pack's lane, with the entries in `rows`, which are its own or its saved ones. */
void pack_borrow(struct pack *pack, const struct pack *from, larmor_scalars *rows, size_t lane);
/* Takes all of its lanes so, in place of its own. */
void pack_borrow_all(struct pack *pack, const struct pack *from, larmor_scalars *rows);
/* To follow any change of the lanes that the method did not make. It clears the marks. */
void pack_pad(struct pack *pack);
/* The same within a run of steps, whose marks stay. */
void pack_repeat_first(struct pack *pack);
void pack_store(struct pack *pack, size_t lane, double t, enum fate fate);
/* Before that, for FATE_STOPPED. */
static inline void pack_set_stop(struct pack *pack, size_t lane, size_t stop)
{
    pack->rows[pack->particles->layout.stop][lane] = (double)stop;
}
/* Drops the lanes that have been stored. Pad the pack after this, pack_append and pack_borrow. */
void pack_compact(struct pack *pack);

void pack_save(struct pack *pack);
void pack_restore(struct pack *pack);
void pack_restore_lane(struct pack *pack, size_t lane);
/* Whether the field goes on beyond its domain and into its parts, as seen from the saved
 * positions. */
void pack_continue_field(struct pack *pack, bool continued);

/* Sets the physical energy, and then the modified one and whatever else the method shows of its
 * state. */
void pack_measure_physical(struct pack *pack, double t);
void pack_measure_modified(struct pack *pack, double t);
/* That part of the second, for one lane, which kicks change. */
void pack_show_tallies(struct pack *pack, size_t lane);
/* The physical energy, where U is known already. */
void pack_add_kinetic(struct pack *pack);
/* Whether every lane is finite and unmarked. */
bool pack_is_healthy(struct pack *pack);
/* These two come after pack_is_healthy. A step is whole if it gave a state, be it outside. */
enum fate pack_diagnose(const struct pack *pack, size_t lane);
static inline bool pack_step_is_whole(const struct pack *pack, size_t lane)
{
    return !(pack->marks[lane] & UINT32_MAX & ~(larmor_marks)LARMOR_MARK_OUTSIDE) &
           (pack->poison[lane] == 0);
}

#endif
