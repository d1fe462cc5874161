/* The variational method whose action has the trapezoidal rule for U, and the integral of A along
 * each chord. Stokes's theorem puts B in place of A. With B_s = B(x + s h y) at Gauss's two points,
 * s = 1/2 -+ sqrt(3)/6,
 *
 *     a = v + (h/2) E(x)      y = a + y x (h/2) sum of (1 - s) B_s
 *     x += h y                v = y + (h/2) (y x sum of s B_s + E(new x))
 *
 * It is symplectic up to that quadrature. The equation for y is solved by fixed-point iteration. */
#include "pushers/iteration.h"
#include "pushers/pusher.h"

#include <float.h>

#define FIRST 0.21132486540518712 /* the smaller s */

/* The scratch memory: E at the batch's x, cached from the end of the last step. */
struct kept {
    larmor_vectors E;
    bool known;
};

struct chord {
    larmor_vectors a, y;
    larmor_vectors point[2], B[2];
    larmor_scalars change; /* of y in the latest iteration; 0 once the particle has converged */
};

LARMOR_INLINE void set_chord(struct chord *chord, size_t i, larmor_vec3 x, double h, larmor_vec3 y)
{
    larmor_set(&chord->y, i, y);
    larmor_set(&chord->point[0], i, larmor_add_scaled(x, FIRST * h, y));
    larmor_set(&chord->point[1], i, larmor_add_scaled(x, (1 - FIRST) * h, y));
}

/* share B[0] + (1 - share) B[1] */
LARMOR_INLINE larmor_vec3 weighted_B(const struct chord *chord, size_t i, double share)
{
    return larmor_add_scaled(larmor_scale(share, larmor_get(&chord->B[0], i)), 1 - share,
                             larmor_get(&chord->B[1], i));
}

/* The first guess at y, from B at x, which the caller has put in B[0]. */
LARMOR_STEP_KERNEL(guess,
                   (const larmor_batch *batch, const larmor_vectors *E, struct chord *chord,
                    double step),
                   (batch, E, chord, step))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 a = larmor_add_scaled(larmor_get(v, i), h / 2, larmor_get(E, i));
        larmor_set(&chord->a, i, a);
        set_chord(chord, i, larmor_get(x, i), h,
                  pusher_solve(a, larmor_scale(h / 2, larmor_get(&chord->B[0], i))));
        chord->change[i] = DBL_MAX;
    }
}

/* One iteration for y. A particle that has converged keeps its y, so further iterations for other
 * lanes give it the same B. */
LARMOR_STEP_KERNEL(iterate,
                   (const larmor_batch *batch, struct chord *chord, double step, double *unsettled),
                   (batch, chord, step, unsettled))
{
    const larmor_vectors *x = batch->x;
    double most[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 a = larmor_get(&chord->a, i);
        const larmor_vec3 y = larmor_get(&chord->y, i);
        const larmor_vec3 next =
            pusher_solve(a, larmor_scale(h / 2, weighted_B(chord, i, 1 - FIRST)));
        const double change = larmor_norm(larmor_subtract(next, y));
        const bool open = iteration_is_open(chord->change[i], change, larmor_norm(next));
        set_chord(chord, i, larmor_get(x, i), h, larmor_pick(open, next, y));
        chord->change[i] = open ? change : 0;
        most[i_lane] = larmor_max(most[i_lane], chord->change[i]);
    }
    *unsettled = larmor_largest(most);
}

/* Updates x and v, except for the last term (h/2) E(new x). */
LARMOR_STEP_KERNEL(accept, (const larmor_batch *batch, const struct chord *chord, double step),
                   (batch, chord, step))
{
    larmor_vectors *x = batch->x;
    larmor_vectors *v = batch->v;
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 y = pusher_solve(larmor_get(&chord->a, i),
                                           larmor_scale(h / 2, weighted_B(chord, i, 1 - FIRST)));
        larmor_set(x, i, larmor_add_scaled(larmor_get(x, i), h, y));
        larmor_set(v, i, larmor_add_scaled(y, h / 2, larmor_cross(y, weighted_B(chord, i, FIRST))));
        marks[i] |= chord->change[i] > 0 ? LARMOR_MARK_FAULT : 0;
    }
}

LARMOR_STEP_KERNEL(impulse, (const larmor_batch *batch, const larmor_vectors *E, double step),
                   (batch, E, step))
{
    larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(v, i,
                   larmor_add_scaled(larmor_get(v, i), LARMOR_STEP(step, i), larmor_get(E, i)));
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    struct kept *kept = batch->scratch;
    struct chord chord;
    larmor_scalars U;
    double unsettled = 1;
    if (!kept->known)
        batch->electric(batch, t, batch->x, U, &kept->E);
    batch->magnetic(batch, t, batch->x, &chord.B[0]);
    guess(batch->isa, batch, &kept->E, &chord, h);
    for (int iterations = 0; unsettled > 0 && iterations < MOST_ITERATIONS; iterations++) {
        for (size_t k = 0; k < 2; k++)
            batch->magnetic(batch, t + (k ? 1 - FIRST : FIRST) * h, &chord.point[k], &chord.B[k]);
        iterate(batch->isa, batch, &chord, h, &unsettled);
    }
    accept(batch->isa, batch, &chord, h);
    batch->electric(batch, t + h, batch->x, U, &kept->E);
    kept->known = true;
    impulse(batch->isa, batch, &kept->E, h / 2);
}

static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    *method = (larmor_method){
        .order = 2,
        .symmetric = true,
        .supports = LARMOR_TRAIT_NON_POTENTIAL,
        .scratch_size = sizeof(struct kept),
        .step_fault = "the implicit step of variational does not converge; take a smaller step",
        .step = step,
        .paced = true,
    };
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "variational",
    .description = "Implicit, symplectic and of order 2; a baseline that needs B alone",
    .create_method = create,
};
