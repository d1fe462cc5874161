/* One thread's workspace: up to LARMOR_BATCH particles, with an array for each entry of their
 * records, so that loops over the lanes vectorise. */
#ifndef STEPPING_PACK_H
#define STEPPING_PACK_H

#include "stepping/batch_field.h"
#include "stepping/encounter.h"

struct pack {
    larmor_marks marks[LARMOR_BATCH];
    larmor_scalars mass;
    larmor_scalars start_time;
    /* Each lane's clock: the time at which its step starts, and the length. */
    larmor_scalars origin, pace;
    larmor_scalars kinetic;
    larmor_scalars U;      /* this and `kinetic` are per unit mass, from pack_measure_physical */
    larmor_scalars poison; /* from pack_is_healthy: NaN where a lane is not finite, and else 0 */
    struct batch_field field;
    larmor_batch batch;
    larmor_extension extensions[3]; /* the list that the batch offers to the method */
    bool asked_for_step; /* the method has asked for the run's step; see <larmor/first_step.h> */
    const larmor_method *method;
    const struct instance *instance; /* the method's */
    const struct model *model;
    const struct scenario *scenario;
    const struct traced *traced;
    double inverse_c2; /* 1/c^2 where RECORD_V holds gamma v; else 0, as for a guiding centre */
    struct particles *particles;
    larmor_scalars *entries; /* [entry of a record][lane] */
    larmor_scalars *saved;   /* the same, as pack_save left them before a step */
    size_t live; /* the lanes in use; the rest, up to batch.count, are copies of lane 0 */
    size_t active_index[LARMOR_BATCH]; /* each lane's index in the list of active particles */
    bool stored[LARMOR_BATCH];         /* the lane has been written back to its record */
};

/* `plain` promises that all lanes always share their time and step. */
struct pack *pack_new(const struct engine_plan *plan, struct particles *particles, bool plain,
                      struct arena *arena, struct error *error);

static inline size_t pack_index(const struct pack *pack, size_t lane)
{
    return pack->particles->active[pack->active_index[lane]];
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
    return (struct lanes){pack->particles, pack->entries, pack->active_index, &pack->live,
                          pack->start_time};
}

/* Views three consecutive arrays, from `entry` on, as one array of vectors. */
static inline larmor_vectors *pack_vectors(larmor_scalars *entries, size_t entry)
{
    return (larmor_vectors *)&entries[entry];
}

/* The length of the change in a lane's vector at `entry`, since the pack was saved. */
LARMOR_INLINE double pack_change_of(const struct pack *pack, size_t entry, size_t lane)
{
    return larmor_norm(larmor_subtract(larmor_get(pack_vectors(pack->entries, entry), lane),
                                       larmor_get(pack_vectors(pack->saved, entry), lane)));
}

/* A lane's gamma v in the form of larmor_bodies: for a guiding centre, (along B, across B, 0). */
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
    return layout_stretch(&pack->particles->layout, (const double *)pack->entries + lane,
                          LARMOR_BATCH);
}

/* The time for which a lane's orbit moves in its step: the step itself, unless it is stretched. */
static inline double pack_orbit_step(const struct pack *pack, size_t lane)
{
    return pack->pace[lane] / pack_stretch(pack, lane);
}

/* A lane's dx/dt, from the pack's present or saved entries. */
static inline larmor_vec3 pack_velocity(const struct pack *pack, larmor_scalars *entries,
                                        size_t lane)
{
    const larmor_vec3 u = larmor_get(pack_vectors(entries, RECORD_V), lane);
    return larmor_scale(1 / (larmor_gamma(u, pack->inverse_c2) * pack_stretch(pack, lane)), u);
}

/* The number of leading entries of a record from which an output row is made. */
static inline size_t pack_row_entries(const struct pack *pack)
{
    return pack->traced->has_gyration ? ROW_ENTRIES : RECORD_STATE;
}

/* Both take `count` particles from the active list, from its index `first` on. pack_load replaces
 * the pack's lanes and pads it; pack_append adds to them. */
void pack_load(struct pack *pack, size_t first, size_t count);
void pack_append(struct pack *pack, size_t first, size_t count);
/* Appends a copy of another pack's lane. `entries` is from->entries for the lane's present state,
 * or from->saved for its state before the step. */
void pack_borrow(struct pack *pack, const struct pack *from, larmor_scalars *entries, size_t lane);
/* Replaces this pack's lanes by such copies of all the other's. */
void pack_borrow_all(struct pack *pack, const struct pack *from, larmor_scalars *entries);
/* Pads the lanes to a multiple of LARMOR_LANES, and clears the marks and the method's scratch. Call
 * it after any change of the lanes that the method did not make itself. */
void pack_pad(struct pack *pack);
/* Copies lane 0 to the padding again, and keeps the marks: for use between unchecked steps. */
void pack_repeat_first(struct pack *pack);
/* Writes a lane back to its record, with this time and fate. */
void pack_store(struct pack *pack, size_t lane, double t, enum fate fate);
/* Notes which stop a lane has reached. Call it before pack_store with FATE_STOPPED. */
static inline void pack_set_stop(struct pack *pack, size_t lane, size_t stop)
{
    pack->entries[pack->particles->layout.stop][lane] = (double)stop;
}
/* Drops the lanes that have been stored. Pad the pack after this, pack_append and pack_borrow. */
void pack_compact(struct pack *pack);

void pack_save(struct pack *pack);
void pack_restore(struct pack *pack);
void pack_restore_lane(struct pack *pack, size_t lane);
/* Switches on or off the extrapolation of the field beyond its domain and into solid parts. It
 * starts from the lanes' saved positions. */
void pack_continue_field(struct pack *pack, bool continued);

/* Sets RECORD_ENERGY, `kinetic` and `U`. */
void pack_measure_physical(struct pack *pack, double t);
/* Sets RECORD_MODIFIED, and the kept quantities that the method or the forces provide. */
void pack_measure_modified(struct pack *pack, double t);
/* Updates one lane's kept quantities that interactions change: their work and their counts. */
void pack_show_tallies(struct pack *pack, size_t lane);
/* Sets RECORD_ENERGY and `kinetic`, where `U` is known already. */
void pack_add_kinetic(struct pack *pack);
/* Whether every lane is finite and unmarked. */
bool pack_is_healthy(struct pack *pack);
/* These two need pack_is_healthy first. pack_diagnose gives the fate that a lane's marks and values
 * imply. A step is whole if it produced a finite state with no fault, even outside the domain. */
enum fate pack_diagnose(const struct pack *pack, size_t lane);
static inline bool pack_step_is_whole(const struct pack *pack, size_t lane)
{
    return !(pack->marks[lane] & UINT32_MAX & ~(larmor_marks)LARMOR_MARK_OUTSIDE) &
           (pack->poison[lane] == 0);
}

#endif
