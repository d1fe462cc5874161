/* The splitting L(h/2), N(h), L(h/2), where L is the exact rotation about B, and the push N uses
 * the midpoint discrete gradient of O. Gonzalez, "Time integration and discrete Hamiltonian
 * systems", 1996. With m = x + dx/2,
 *
 *     R = U(x + dx) - U(x) + E(m).dx      F = E(m) - R dx/|dx|^2
 *     v_new = v + h F                     dx = h (v + v_new)/(gamma + gamma_new)
 *
 * The work F.dx is then exactly U(x) - U(x + dx), so the physical energy is conserved. The
 * equations are implicit, and are solved by fixed-point iteration.
 *
 * With Cayley's rotation there is no L. B is taken at x + (h/2) v, and acts within N:
 *
 *     y = v + (h/2) (F + y x B)      dx = h y      v_new = 2y - v */
#include "pushers/pusher.h"

#include <float.h>

enum {
    MOST_ITERATIONS = 100
};

struct solve {
    larmor_scalars U_start, U_middle, U_end;
    larmor_vectors E_start, E_middle, E_end;
    larmor_vectors middle, end, F;
    const larmor_vectors *B; /* NULL unless the rotation is Cayley's */
    larmor_scalars change; /* of `end` in the latest iteration; 0 once the particle has converged */
};

/* The 1-norm, which needs no square root. */
LARMOR_INLINE double size(larmor_vec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

/* x + dx under the force F, with dx = h (v + v_new)/(gamma + gamma_new). */
LARMOR_INLINE larmor_vec3 end_under(larmor_vec3 F, larmor_vec3 x, larmor_vec3 v, double h,
                                    double inverse_c2)
{
    const double time = inverse_c2 > 0 ? 2 * h /
                                             (larmor_gamma(v, inverse_c2) +
                                              larmor_gamma(larmor_add_scaled(v, h, F), inverse_c2))
                                       : h;
    return larmor_add_scaled(x, time, larmor_add_scaled(v, h / 2, F));
}

/* The y of Cayley's form. */
LARMOR_INLINE larmor_vec3 mean_velocity(const struct solve *s, size_t i, larmor_vec3 F,
                                        larmor_vec3 v, double h)
{
    return pusher_solve(larmor_add_scaled(v, h / 2, F), larmor_scale(h / 2, larmor_get(s->B, i)));
}

LARMOR_INLINE void set_end(struct solve *s, size_t i, larmor_vec3 x, larmor_vec3 end)
{
    larmor_set(&s->end, i, end);
    larmor_set(&s->middle, i, larmor_scale(0.5, larmor_add(x, end)));
}

LARMOR_STEP_KERNEL(guess,
                   (const larmor_batch *batch, struct solve *s, double step, double inverse_c2),
                   (batch, s, step, inverse_c2))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 start = larmor_get(x, i);
        set_end(s, i, start,
                end_under(larmor_get(&s->E_start, i), start, larmor_get(v, i), h, inverse_c2));
        s->change[i] = DBL_MAX;
    }
}

/* The discrete gradient F. Where dx is tiny, R is lost in the round-off of U, and R/|dx| would be
 * noise. So R is clamped to a band round its estimate by Simpson's rule, which needs E alone. The
 * band's width follows from the first and second differences of E along dx, and is far more than
 * the rule's error, so an ordinary step is unaffected. `noise` gets the part of F that round-off
 * may have caused. */
LARMOR_INLINE larmor_vec3 force(const struct solve *s, size_t i, larmor_vec3 dx, double *noise)
{
    const larmor_vec3 E = larmor_get(&s->E_middle, i);
    const larmor_vec3 before = larmor_subtract(larmor_get(&s->E_start, i), E);
    const larmor_vec3 after = larmor_subtract(larmor_get(&s->E_end, i), E);
    const larmor_vec3 bend = larmor_add(before, after);
    const double estimate = -larmor_dot(bend, dx) / 6;
    const double allowed = (size(bend) + 1e-4 * size(larmor_subtract(after, before))) * size(dx);
    const double excess = s->U_end[i] - s->U_start[i] + larmor_dot(E, dx) - estimate;
    const double kept = -larmor_max(-larmor_max(excess, -allowed), -allowed);
    const double inverse = 1 / larmor_max(larmor_dot(dx, dx), DBL_MIN);
    *noise = fabs(kept) * inverse * size(dx);
    return larmor_add_scaled(E, -(estimate + kept) * inverse, dx);
}

/* One iteration. A particle has converged when its end stops moving, or stalls at the level of
 * round-off. It then keeps its end, so further iterations for other lanes give it the same F. */
LARMOR_INLINE void iterate_all(const larmor_batch *batch, struct solve *s, double step, bool paced,
                               double inverse_c2, bool turns)
{
    const double *pace = batch->pace;
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = paced ? step * pace[i] : step;
        const larmor_vec3 start = larmor_get(x, i);
        const larmor_vec3 end = larmor_get(&s->end, i);
        const larmor_vec3 dx = larmor_subtract(end, start);
        double noise = 0;
        const larmor_vec3 F = force(s, i, dx, &noise);
        const larmor_vec3 next =
            turns ? larmor_add_scaled(start, h, mean_velocity(s, i, F, larmor_get(v, i), h))
                  : end_under(F, start, larmor_get(v, i), h, inverse_c2);
        const double change = size(larmor_subtract(next, end));
        const double round_off = DBL_EPSILON * (size(end) + size(dx));
        const double floor = 4 * round_off - larmor_max(-2 * h * h * noise, -1e-4 * size(dx));
        const bool stalled = (change >= s->change[i]) & (change <= floor);
        const bool open = (s->change[i] > 0) & (change > round_off / 16) & !stalled;
        larmor_set(&s->F, i, F);
        set_end(s, i, start, larmor_pick(open, next, end));
        s->change[i] = open ? change : 0;
    }
}

LARMOR_KERNEL(iterate, (const larmor_batch *batch, struct solve *s, double step, double inverse_c2),
              (batch, s, step, inverse_c2))
{
    if (s->B)
        iterate_all(batch, s, step, true, 0, true);
    else if (batch->own_clocks)
        iterate_all(batch, s, step, true, inverse_c2, false);
    else
        iterate_all(batch, s, step, false, inverse_c2, false);
}

/* Adds y x B to F, so that v_new = v + h F. Taking v_new from dx would lose digits where x is
 * large. */
LARMOR_STEP_KERNEL(add_turn, (const larmor_batch *batch, struct solve *s, double step),
                   (batch, s, step))
{
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 F = larmor_get(&s->F, i);
        const larmor_vec3 y = mean_velocity(s, i, F, larmor_get(v, i), LARMOR_STEP(step, i));
        larmor_set(&s->F, i, larmor_add(F, larmor_cross(y, larmor_get(s->B, i))));
    }
}

/* The first guess for Cayley's rotation. A step may span many gyrations, so it must include B. */
LARMOR_STEP_KERNEL(guess_turned, (const larmor_batch *batch, struct solve *s, double step),
                   (batch, s, step))
{
    const larmor_vectors *x = batch->x;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 y = mean_velocity(s, i, larmor_get(&s->E_start, i), larmor_get(v, i), h);
        set_end(s, i, larmor_get(x, i), larmor_add_scaled(larmor_get(x, i), h, y));
        s->change[i] = DBL_MAX;
    }
}

LARMOR_STEP_KERNEL(accept, (const larmor_batch *batch, const struct solve *s, double step),
                   (batch, s, step))
{
    larmor_vectors *x = batch->x;
    larmor_vectors *v = batch->v;
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        larmor_set(x, i, larmor_get(&s->end, i));
        larmor_set(v, i, larmor_add_scaled(larmor_get(v, i), h, larmor_get(&s->F, i)));
        /* A diverging iteration overflows, and a NaN would pass for convergence above. */
        const double force = size(larmor_get(&s->F, i));
        const double place = size(larmor_get(&s->end, i));
        const bool overflow = (0 * force != 0) & (place > 1e30);
        marks[i] |= ((s->change[i] > 0) | overflow) ? LARMOR_MARK_FAULT : 0;
    }
}

static bool any_open(const larmor_batch *batch, const struct solve *s)
{
    for (size_t i = 0; i < batch->count; i++)
        if (s->change[i] > 0)
            return true;
    return false;
}

/* N(h). B is NULL unless Cayley's rotation acts within it. */
static void solve(const larmor_batch *batch, const larmor_vectors *B, double t, double h)
{
    const double inverse_c2 = batch->inverse_c2;
    struct solve s;
    batch->electric(batch, t, batch->x, s.U_start, &s.E_start);
    s.B = B;
    if (B)
        guess_turned(batch->isa, batch, &s, h);
    else
        guess(batch->isa, batch, &s, h, inverse_c2);
    int iterations = 0;
    do {
        batch->electric(batch, t, &s.middle, s.U_middle, &s.E_middle);
        batch->electric(batch, t, &s.end, s.U_end, &s.E_end);
        iterate(batch->isa, batch, &s, h, inverse_c2);
    } while (++iterations < MOST_ITERATIONS && any_open(batch, &s));
    if (B)
        add_turn(batch->isa, batch, &s, h);
    accept(batch->isa, batch, &s, h);
}

static void push(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    solve(batch, NULL, t, h);
}

static void cayley_step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t,
                        double h)
{
    larmor_vectors m;
    larmor_vectors B;
    larmor_drift(batch->isa, batch, h / 2, &m);
    batch->magnetic(batch, t + h / 2, &m, &B);
    solve(batch, &B, t, h);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_strang_step(push, self, batch, t, h);
}

static void sequence(const void *self, const larmor_batch *batch, double t, double h,
                     const double *weights, size_t count)
{
    larmor_strang_sequence(push, self, batch, t, h, weights, count);
}

LARMOR_KERNEL(divide_by_gamma, (const larmor_batch *batch, double inverse_c2, larmor_vectors *B),
              (batch, inverse_c2, B))
{
    const larmor_vectors *u = batch->v;
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(B, i,
                   larmor_scale(1 / larmor_gamma(larmor_get(u, i), inverse_c2), larmor_get(B, i)));
}

/* The rotation depends on gamma, so it cannot be cached from one step for the next. */
static void relativistic_step(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_rotation *rotation = &((larmor_splitting *)batch->scratch)->rotation;
    for (int half = 0; half < 2; half++) {
        if (half)
            push(self, batch, t, h);
        batch->magnetic(batch, t, batch->x, &rotation->B);
        divide_by_gamma(batch->isa, batch, batch->inverse_c2, &rotation->B);
        larmor_rotation_turn_paced(batch->isa, rotation, batch, h / 2, batch->v);
    }
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    method->order = 2;
    method->symmetric = true;
    method->conserves = LARMOR_CONSERVES_PHYSICAL_ENERGY;
    method->supports = LARMOR_TRAIT_RELATIVISTIC;
    method->paced = true;
    method->scratch_size = sizeof(larmor_splitting);
    method->step = setup->relativistic ? relativistic_step : step;
    method->sequence = setup->relativistic ? NULL : sequence;
    method->step_fault = "the implicit step of discrete-gradient does not converge; take a "
                         "smaller step";
    method->advice = "test with `larmor check` that the field's gradient matches its potential, "
                     "and take a smaller step";
    const larmor_value *rotation = setup->value(setup, "rotation");
    if (rotation->given && strcmp(rotation->text, "cayley") == 0) {
        method->supports = 0;
        method->scratch_size = 0;
        method->step = cayley_step;
        method->sequence = NULL;
        method->keeps_drifts = true;
    }
    return true;
}

static const larmor_parameter parameters[] = {
    {"rotation", LARMOR_TYPE_TEXT, .choices = "exact, cayley",
     .help = "how v is rotated about B: exact, the default, keeps the gyrophase; cayley keeps the "
             "drifts right at a long step, and is not relativistic"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "discrete-gradient",
    .description = "Implicit symmetric splitting of order 2; conserves the physical energy",
    .parameters = parameters,
    .create_method = create,
};
