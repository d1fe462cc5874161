/* What the auxiliary-variable methods of Li and Wang, arXiv:2306.06644, have in common. Their push
 * N(h) is, with m = x + (h/2) v, E = E(m), U = U(m) and a gain g that each method chooses,
 *
 *     F = g E      dx = h v + (h^2/2) F      x += dx      v += h F */
#ifndef PLUGINS_AUXILIARY_H
#define PLUGINS_AUXILIARY_H

#include <larmor/method.h>

struct midpoint {
    larmor_scalars U;
    larmor_vectors E;
};

LARMOR_INLINE void midpoint_evaluate(const larmor_batch *batch, double t, double h,
                                     struct midpoint *mid)
{
    larmor_vectors m;
    larmor_drift(batch->isa, batch, h / 2, &m);
    batch->electric(batch, t + h / 2, &m, mid->U, &mid->E);
}

/* Moves particle i under the force F, and returns the work dx . F. */
LARMOR_INLINE double midpoint_move(larmor_motion motion, size_t i, double h, larmor_vec3 F)
{
    const larmor_vec3 mean = larmor_add_scaled(larmor_get(motion.v, i), h / 2, F); /* dx / h */
    larmor_move(motion, i, h, mean);
    larmor_accelerate(motion, i, h, F);
    return h * larmor_dot(mean, F);
}

/* The first member of each method's instance. */
struct auxiliary {
    larmor_push *push;
};

LARMOR_INLINE void auxiliary_lie(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_lie_step(((const struct auxiliary *)self)->push, self, batch, t, h);
}

LARMOR_INLINE void auxiliary_strang(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_strang_step(((const struct auxiliary *)self)->push, self, batch, t, h);
}

LARMOR_INLINE void auxiliary_sequence(const void *self, const larmor_batch *batch, double t,
                                      double h, const double *weights, size_t count)
{
    larmor_strang_sequence(((const struct auxiliary *)self)->push, self, batch, t, h, weights,
                           count);
}

/* Fills in the splitting that the parameter `order` asks for. */
LARMOR_INLINE void auxiliary_create(const larmor_setup *setup, const struct auxiliary *self,
                                    bool symmetric_push, larmor_method *method)
{
    method->self = self;
    method->order = (int)setup->value(setup, "order")->integer;
    method->symmetric = symmetric_push && method->order == 2;
    method->conserves = LARMOR_CONSERVES_MODIFIED_ENERGY;
    method->paced = method->takes_remainders = true;
    method->scratch_size = sizeof(larmor_splitting);
    method->step = method->order == 1 ? auxiliary_lie : auxiliary_strang;
    method->sequence = method->order == 1 ? NULL : auxiliary_sequence;
}

#define AUXILIARY_ORDER                                                                            \
    {                                                                                              \
        "order", LARMOR_TYPE_INTEGER,                                                              \
            .fallback = "2", .choices = "1, 2",                                                    \
            .help = "1 for the Lie splitting (S1), or 2 for the Strang splitting (S2)"             \
    }

#endif
