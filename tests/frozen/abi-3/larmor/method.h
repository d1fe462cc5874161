/* Helpers for methods: splittings into a magnetic rotation and an electric push, and wrappers.
 * All of them honour the batch's pace, and the splittings' rotations its remainders. */
#ifndef LARMOR_METHOD_H
#define LARMOR_METHOD_H

#include <larmor/rotation.h>

/* out = x + h v. The output may be x itself. */
LARMOR_STEP_KERNEL(larmor_drift, (const larmor_batch *batch, double h, larmor_vectors *out),
                   (batch, h, out))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(out, i,
                   larmor_add_scaled(larmor_get(x, i), LARMOR_STEP(h, i), larmor_get(v, i)));
}

/* x += h v */
LARMOR_MOTION_KERNEL(larmor_coast, (const larmor_batch *batch, double h), (batch, h))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_move(motion, i, LARMOR_STEP(h, i), larmor_get(motion.v, i));
}

/* 1/c^2 in a relativistic run, and else 0, for which larmor_gamma is 1. */
LARMOR_INLINE double larmor_inverse_c2(const larmor_setup *setup)
{
    return setup->relativistic ? 1 / (setup->light_speed * setup->light_speed) : 0;
}

/* The gyroradius over the field's scale or radius of curvature: the relative change of B across the
 * gyration, or along the field line within u/|B|, whichever is larger. It takes B with q/m, its
 * three derivatives, and the parts of u = gamma v along B and across it. */
LARMOR_INLINE double larmor_gyroradius_ratio(larmor_vec3 B, larmor_vec3 by_x, larmor_vec3 by_y,
                                             larmor_vec3 by_z, double along, double across)
{
    const double inverse = 1 / larmor_dot(B, B);
    const larmor_vec3 change =
        larmor_add_scaled(larmor_add_scaled(larmor_scale(B.x, by_x), B.y, by_y), B.z, by_z);
    const double parallel = inverse * larmor_dot(change, change);
    const double all = larmor_dot(by_x, by_x) + larmor_dot(by_y, by_y) + larmor_dot(by_z, by_z);
    return inverse * sqrt(larmor_max((along * along + across * across) * parallel,
                                     across * across * (all - parallel)));
}

/* (way . grad) of a field whose three derivatives are `by`. */
LARMOR_INLINE larmor_vec3 larmor_change_along(const larmor_vec3 *by, larmor_vec3 way)
{
    return larmor_add_scaled(larmor_add_scaled(larmor_scale(way.x, by[0]), way.y, by[1]), way.z,
                             by[2]);
}

/* As a particle gyrates, its w . b swings about the mean u, by a share of the gyroradius over the
 * field's scale. Here w is gamma v less that of the E x B drift, w' its part across B, and r the
 * particle's offset from its centre. This gives
 *
 *     u - w . b = (r . (w' . grad) b - 3 w' . (r . grad) b)/4 - r . (u (b . grad) b + db/dt)
 *
 * `by` has the three derivatives of B in space, and then gamma times that in time. */
LARMOR_INLINE double larmor_swing_along(larmor_vec3 B, const larmor_vec3 *by, larmor_vec3 w,
                                        larmor_vec3 r)
{
    const larmor_vec3 along = larmor_scale(larmor_dot(w, B) / larmor_dot(B, B), B);
    const larmor_vec3 across = larmor_subtract(w, along);
    const double shear = larmor_dot(r, larmor_change_along(by, across)) -
                         3 * larmor_dot(across, larmor_change_along(by, r));
    return (shear / 4 - larmor_dot(r, larmor_add(larmor_change_along(by, along), by[3]))) /
           larmor_norm(B);
}

/* A splitting's own part N(h): it takes x, v and the state through a time h without B. */
typedef void larmor_push(const void *self, const larmor_batch *batch, double t, double h);

/* The scratch memory of a splitting: set `scratch_size` to its size. It keeps B and the rotation
 * from the end of one step for the start of the next. The field must not depend on time. */
typedef struct larmor_splitting {
    larmor_rotation rotation;
    bool kept; /* the rotation is for the batch's x, and for the time `turned` */
    double turned;
} larmor_splitting;

LARMOR_INLINE void larmor_split_prepare(const larmor_batch *batch, double h)
{
    larmor_rotation_prepare(batch->isa, &((larmor_splitting *)batch->scratch)->rotation,
                            batch->count, h, batch->own_clocks ? batch->pace : NULL);
}

LARMOR_INLINE void larmor_split_repeat(const larmor_batch *batch, larmor_vectors *v)
{
    const larmor_rotation *rotation = &((larmor_splitting *)batch->scratch)->rotation;
    if (batch->remainders && v == batch->v)
        larmor_rotation_apply(batch->isa, rotation, batch);
    else
        larmor_rotation_repeat(batch->isa, rotation, batch->count, v);
}

/* L(h): turns v about B(x). */
LARMOR_INLINE void larmor_split_turn(const larmor_batch *batch, double t, double h,
                                     larmor_vectors *v)
{
    larmor_splitting *splitting = (larmor_splitting *)batch->scratch;
    batch->magnetic(batch, t, batch->x, &splitting->rotation.B);
    larmor_split_prepare(batch, h);
    larmor_split_repeat(batch, v);
    splitting->kept = true;
    splitting->turned = h;
}

/* Order 1: L(h), then N(h). */
LARMOR_INLINE void larmor_lie_step(larmor_push *push, const void *self, const larmor_batch *batch,
                                   double t, double h)
{
    larmor_split_turn(batch, t, h, batch->v);
    push(self, batch, t, h);
    ((larmor_splitting *)batch->scratch)->kept = false;
}

/* Order 2: L(h/2), N(h), L(h/2) for each weight. Neighbouring half rotations share their x, so
 * they are done as one. These splittings are for a field that does not depend on time. */
LARMOR_INLINE void larmor_strang_sequence(larmor_push *push, const void *self,
                                          const larmor_batch *batch, double t, double h,
                                          const double *weights, size_t count)
{
    larmor_splitting *splitting = (larmor_splitting *)batch->scratch;
    const double first = weights[0] * h / 2;
    if (!splitting->kept)
        batch->magnetic(batch, t, batch->x, &splitting->rotation.B);
    if (!splitting->kept || splitting->turned != first)
        larmor_split_prepare(batch, first);
    larmor_split_repeat(batch, batch->v);
    for (size_t k = 0; k < count; k++) {
        push(self, batch, t, weights[k] * h);
        t += weights[k] * h;
        larmor_split_turn(batch, t, (weights[k] + (k + 1 < count ? weights[k + 1] : 0)) * h / 2,
                          batch->v);
    }
}

LARMOR_INLINE void larmor_strang_step(larmor_push *push, const void *self,
                                      const larmor_batch *batch, double t, double h)
{
    const double whole = 1;
    larmor_strang_sequence(push, self, batch, t, h, &whole, 1);
}

/* For a wrapper that has itself changed x or v: clears the base's cache in the scratch. */
LARMOR_INLINE void larmor_method_forget(const larmor_method *base, const larmor_batch *batch)
{
    memset(batch->scratch, 0, base->scratch_size);
}

/* For wrappers: steps of weights[0] h, ..., weights[count - 1] h with any method. */
LARMOR_INLINE void larmor_method_sequence(const larmor_method *method, const larmor_batch *batch,
                                          double t, double h, const double *weights, size_t count)
{
    if (method->sequence) {
        method->sequence(method->self, batch, t, h, weights, count);
        return;
    }
    for (size_t k = 0; k < count; k++) {
        method->step(method->self, batch, t, weights[k] * h);
        t += weights[k] * h;
    }
}

#endif
