/* The gyrophase that Boris's rotation loses, and how it is restored in the output.
 *
 * A step through theta = h |B|/gamma turns by only 2 atan(theta/2). The method goes on from its
 * own, lagging state, whose centre and radius are right at any step. The user sees the *turned*
 * state: the lagging one, rotated about its centre through the sum phi of the lost angles, with the
 * last step's fields:
 *
 *     p = u - gamma E x B/|B|^2      d = (p turned through phi) - p
 *     x - d x B/|B|^2                u + d
 *
 * No arctangent is needed: exp(i phi) is exp(i sum of theta) times the product of the steps' (1 - i
 * theta/2)/(1 + i theta/2).
 *
 * The turn needs a magnetised particle. Where the fields change from step to step as if the
 * gyroradius were 0.1 of their scale, the particle takes its turned state for its own. It then
 * lags until that ratio has been below 0.03 for half a turn. */
#ifndef PLUGINS_LAG_H
#define PLUGINS_LAG_H

#include <larmor/method.h>

/* The state's arrays. A method that does not restore the phase has only the first two, and only a
 * method with a gain uses those two. */
enum {
    STATE_W, /* the w of midpoint.c, for the lagging state */
    STATE_INVERSE_C,
    STATE_X,
    STATE_U = STATE_X + 3,
    STATE_E = STATE_U + 3,
    STATE_B = STATE_E + 3,
    STATE_ANGLE = STATE_B + 3, /* the sum of theta, less whole turns */
    STATE_COSINE, /* with the next: the product of the steps' (1 - i theta/2)/(1 + i theta/2) */
    STATE_SINE,
    STATE_RESTORES, /* positive while the particle is magnetised */
    STATE_COUNT
};

/* At the midpoint, with q/m. */
struct midpoint_fields {
    larmor_scalars U;
    larmor_vectors E, B;
};

LARMOR_INLINE larmor_vectors *lag_vectors(const larmor_batch *batch, size_t first)
{
    return (larmor_vectors *)&batch->state[first];
}

/* Sets up the lagging state from the batch's x and v, and the fields there. */
void lag_start(const larmor_batch *batch, const struct midpoint_fields *at);
/* Call it before a step h in these fields. If they show that a particle is no longer magnetised,
 * its turned state replaces its lagging state, and it sums no lag until it is magnetised again.
 * Returns whether any lagging state has moved. */
bool lag_guard(const larmor_batch *batch, const struct midpoint_fields *at, double h);
/* Adds the lag of a step in these fields. With b = turn B, |b| = theta/2 and share = 2/(1
 * + |b|^2). */
void lag_add(const larmor_batch *batch, const struct midpoint_fields *at, const double *turn,
             const double *share);
/* Puts the turned state in the batch's x and v. */
void lag_show(const larmor_batch *batch);
/* Changes the lagging state to match what an interaction has done to v. */
void lag_adopt(const larmor_batch *batch);
/* phi, from -pi to pi. */
double lag_of(const larmor_batch *batch, size_t i);

#endif
