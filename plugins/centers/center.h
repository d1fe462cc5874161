/* The instance and the state of `guiding-center`, which its files share. */
#ifndef PLUGINS_CENTER_H
#define PLUGINS_CENTER_H

#include <larmor/method.h>

struct center {
    double fastest_drift; /* the E x B speed above which it warns: 0.1 c */
    bool electric, time_dependent;
    bool keeps_energy;
    int order;
};

/* The state's arrays, after those that the core reads. */
enum {
    STATE_MOMENT = LARMOR_CENTER_STATE, /* mu = u_across^2 / (2 |B|) */
    STATE_FORCE,                        /* du/dt along B */
    STATE_B,                            /* B at the end of the last step */
    STATE_B_CHANGE = STATE_B + 3,       /* |dB/dt| along the orbit, at the end of the last step */
    STATE_SLIP, /* the error of the speed along B that the drift's neglected inertia has built up */
    STATE_PHASE, /* from -1 to 1: the gyrophase at which the warnings next probe the field */
    /* The distance, in gyroradii, by which fine structure across B may have displaced the centre.
     * It is negated if the next probe is to be along B alone. */
    STATE_STRAY,
    STATE_ENERGY, /* the energy to keep; present only with `keep_energy` */
    STATE_COUNT
};

/* The field at the batch's x. */
struct local_field {
    larmor_scalars U;
    larmor_vectors E, B;
    larmor_vectors slopes[3];
    larmor_vectors rate;  /* dB/dt at a fixed place */
    larmor_scalars delay; /* the half width of the central difference that gives `rate` */
    const struct center *center;
};

LARMOR_INLINE larmor_vectors *center_last_B(const larmor_batch *batch)
{
    return (larmor_vectors *)&batch->state[STATE_B];
}

/* The E x B drift. */
LARMOR_INLINE larmor_vec3 center_drift(larmor_vec3 E, larmor_vec3 B)
{
    return larmor_scale(1 / larmor_dot(B, B), larmor_cross(E, B));
}

/* (way . grad) B */
LARMOR_INLINE larmor_vec3 center_slope(const struct local_field *field, larmor_vec3 way, size_t i)
{
    const larmor_vec3 by_x = larmor_scale(way.x, larmor_get(&field->slopes[0], i));
    return larmor_add_scaled(larmor_add_scaled(by_x, way.y, larmor_get(&field->slopes[1], i)),
                             way.z, larmor_get(&field->slopes[2], i));
}

/* For `keep_energy`. center_note_energy stores the present energy as the one to keep.
 * center_restore_energy corrects each centre to that energy after a step h, and updates B
 * to match. */
void center_note_energy(const larmor_batch *batch, const struct local_field *field);
void center_restore_energy(const larmor_batch *batch, struct local_field *field, double h);

extern const char *const center_warnings[];

/* Raises the warnings that depend on B alone, with the field at the particle's own
 * starting place. */
void center_examine_start(const struct center *center, const larmor_batch *batch,
                          const struct local_field *field);
/* Stores B for a centre that an interaction has changed, so that the change is not taken for a jump
 * in the field. */
void center_note_change(const larmor_batch *batch, const struct local_field *field);
/* After a step h, or at the start with h = 0: raises the warnings, and stores B for the
 * next step. */
void center_examine(const struct center *center, const larmor_batch *batch,
                    const struct local_field *field, double t, double h);

#endif
