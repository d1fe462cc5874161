/* The splittings extended beyond Li and Wang's paper: in relativistic runs, and in *driven* fields,
 * which depend on time or have no potential. With u = gamma v, the rotation is about B/gamma, and
 * the push N(h) is
 *
 *     m = x + (h/2) u/gamma      E and U at (m, t + h/2)
 *     u1 = u + h g E             x = m + (h/2) u1/gamma1
 *
 * Each method chooses the gain g, and finds the change K of the kinetic energy (gamma - 1) c^2.
 *
 * In a static field the state is w, which starts as U, and w -= K. In a driven field it is r, in
 * place of w - U: the work that E has done less the gain in kinetic energy, which starts as 0.
 *
 *     r += (E0 + E).(m - x0)/2      before the gain, with E0 at the step's start
 *     r += (E + E1).(x - m)/2 - K   after it, with E1 at its end
 *
 * The modified energy is then H0 - r, which is H less the work of dU/dt and of the force with no
 * potential.
 *
 * In a driven field the gain buys no accuracy, and amplifies r whenever the particle loses more
 * kinetic energy than C, or U + C0. So esav and mesav have C = infinity there by default, and a
 * particle whose r reaches a quarter of a finite C has diverged. The relativistic gain of sav would
 * solve a cubic, so sav refuses relativity. */
#ifndef PLUGINS_EXTENDED_H
#define PLUGINS_EXTENDED_H

#include "auxiliary.h"

#include <larmor/quantities.h>

/* The limit on |r| over the method's energy scale. A gain amplifies r whenever the particle slows
 * down. Once r is comparable to the scale, the orbit is wrong in the same way at any step size, so
 * no estimate of the error could detect it. */
#define MOST_IMBALANCE 0.25

/* The state's arrays. */
enum {
    CARRIED,  /* w or r */
    CONSTANT, /* C0 for sav, and 1/C for esav and mesav */
    STATIC_STATE,
    START_ENERGY = STATIC_STATE,
    LAST_E,
    DRIVEN_STATE = LAST_E + 3
};

struct stage {
    struct midpoint mid;
    larmor_scalars gamma;
    larmor_scalars rate; /* pace/gamma, so that a drift over h moves x by h rate u */
};

/* Finds g and K for each particle, and calls extended_move with them. */
typedef void extended_gain(const void *self, const larmor_batch *batch, struct stage *stage,
                           double h);

/* The first member of each method's instance. */
struct extended {
    struct auxiliary auxiliary;
    extended_gain *apply_gain;
    bool driven;
    larmor_quantities quantities;
    larmor_extension offered[2];
};

/* The part of the push that follows the choice of g and K, for particle i, whose own step is step *
 * pace. */
LARMOR_INLINE void extended_move(larmor_motion motion, struct stage *stage, double *carried,
                                 size_t i, double step, double pace, double inverse_c2, double g,
                                 double K)
{
    const larmor_vec3 before = larmor_scale(stage->rate[i], larmor_get(motion.v, i));
    const larmor_vec3 u =
        larmor_accelerate(motion, i, step * pace * g, larmor_get(&stage->mid.E, i));
    stage->gamma[i] += inverse_c2 * K;
    stage->rate[i] = pace / stage->gamma[i];
    larmor_move(motion, i, step / 2, larmor_add_scaled(before, stage->rate[i], u));
    carried[i] -= K;
}

/* Sets all of the state except CONSTANT, and gives each particle's U and H0. */
void extended_start(const struct extended *self, const larmor_batch *batch, double t, double *U,
                    double *H0);

/* Offers the auxiliary variable as a quantity. `value` gets the instance as its `self`. */
static inline void extended_show(struct extended *self, const larmor_named_scalar *list,
                                 void (*value)(const void *self, const larmor_batch *batch,
                                               double t, size_t which, double *out),
                                 larmor_method *method)
{
    self->quantities = (larmor_quantities){self, list, value};
    self->offered[0] = (larmor_extension){LARMOR_QUANTITIES, &self->quantities};
    method->extensions = self->offered;
}

/* Whether the run needs more than the paper's method. */
static inline bool extended_is_needed(const larmor_setup *setup)
{
    return setup->traits != 0;
}

/* Call it after auxiliary_create, whose operations it replaces, except for `start`. The gain must
 * be symmetric in time. */
void extended_create(const larmor_setup *setup, struct extended *self, extended_gain *apply_gain,
                     larmor_method *method);

#endif
