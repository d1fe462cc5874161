/* What the files of `guiding-center` share. */
#ifndef PLUGINS_CENTER_H
#define PLUGINS_CENTER_H

#include <larmor/method.h>

struct center {
    double fastest_drift; /* that is still far below c */
    bool electric, time_dependent;
    bool keeps_energy;
    int order;
};

/* The state goes on after the entries that the core reads. */
enum {
    STATE_MOMENT = LARMOR_CENTER_STATE, /* mu = u_across^2 / (2 |B|) */
    STATE_FORCE,                        /* du/dt along B */
    STATE_B,                            /* these two are as the last step left them */
    STATE_B_CHANGE = STATE_B + 3,       /* |dB/dt| along the way */
    STATE_SLIP,                         /* of the speed along B, through the drift's inertia */
    STATE_PHASE, /* from -1 to 1: where in the gyration the warnings look next */
    /* Gyroradii by which a fine structure across B may have moved the centre. It has a minus sign
     * if the next look is along B. */
    STATE_STRAY,
    STATE_ENERGY, /* only if it keeps that */
    STATE_COUNT
};

/* The field at the batch's x. */
struct local_field {
    larmor_scalars U;
    larmor_vectors E, B;
    larmor_vectors slopes[3];
    larmor_vectors rate;  /* dB/dt at a fixed place */
    larmor_scalars delay; /* a small part of a gyration, over which that is taken */
    const struct center *center;
};

LARMOR_INLINE larmor_vectors *center_last_B(const larmor_batch *batch)
{
    return (larmor_vectors *)&batch->state[STATE_B];
}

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

/* For `keep_energy`. The first takes the present energy as that to keep. The second puts the
 * centres back on it after a step h, and moves the field with them. */
void center_note_energy(const larmor_batch *batch, const struct local_field *field);
void center_restore_energy(const larmor_batch *batch, struct local_field *field, double h);

extern const char *const center_warnings[];

/* Only the warnings that B raises, for the field where the particle itself starts. */
void center_examine_start(const struct center *center, const larmor_batch *batch,
                          const struct local_field *field);
/* For a centre that an interaction has moved or turned, so that this is not taken for a jump. */
void center_note_change(const larmor_batch *batch, const struct local_field *field);
/* After a step h, or at the start with 0: raises the warnings, and keeps B for the next step. */
void center_examine(const struct center *center, const larmor_batch *batch,
                    const struct local_field *field, double t, double h);

#endif
