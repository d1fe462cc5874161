/* Solves du/dt = a(u) at a fixed position, by the implicit midpoint rule: du = h a(u + du/2). The
 * equation is solved by fixed-point iteration. */
#include "stepping/forces.h"

#include "loader/forced.h"
#include "stepping/batch_field.h"

#include <float.h>

/* Relative to u. A correction below this that has stopped shrinking is the force's round-off. */
#define NOISE 1e-9

enum {
    /* Enough where each round halves the correction, as for a drag k with k h = 1. */
    MOST_ROUNDS = 60
};

struct forces {
    struct encounter encounter;
    larmor_vectors start, change, sum, term;
    larmor_scalars step;
    larmor_scalars last; /* the square of the latest correction; -1 once the lane has converged */
    struct lanes lanes;
    struct force_flow flow;
    bool centers;
};

LARMOR_KERNEL(begin, (struct forces * forces, const larmor_batch *whole, double t, double h),
              (forces, whole, t, h))
{
    const larmor_batch batch = *whole;
    struct encounter *encounter = &forces->encounter;
    LARMOR_FOR_EACH (i, batch.count) {
        larmor_set(&encounter->x, i, larmor_get(batch.x, i));
        larmor_set(&encounter->u, i, larmor_get(batch.v, i));
        larmor_set(&forces->change, i, larmor_vec(0, 0, 0));
        forces->step[i] = h * batch.pace[i];
        forces->last[i] = HUGE_VAL;
        encounter->t[i] = batch.origin[i] + t * batch.pace[i];
        encounter->duration[i] = 2 * fabs(forces->step[i]);
        encounter->mass[i] = batch.mass[i];
        encounter->charge[i] = batch.mass[i] * batch.charge_to_mass[i];
    }
    LARMOR_FOR_EACH (i, forces->centers ? batch.count : 0)
        larmor_set(
            &encounter->u, i,
            larmor_vec(copysign(1, batch.charge_to_mass[i]) * batch.state[LARMOR_CENTER_ALONG][i],
                       batch.state[LARMOR_CENTER_ACROSS][i], 0));
    LARMOR_FOR_EACH (i, batch.count)
        larmor_set(&forces->start, i, larmor_get(&encounter->u, i));
}

LARMOR_KERNEL(add_term, (struct forces * forces, size_t count), (forces, count))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(&forces->sum, i,
                   larmor_add(larmor_get(&forces->sum, i), larmor_get(&forces->term, i)));
}

static void add_up(struct forces *forces)
{
    struct encounter *encounter = &forces->encounter;
    bool first = true;
    for (size_t k = 0; k < encounter->model->interaction_count; k++) {
        const larmor_interaction *one = &encounter->model->interactions[k]->interaction;
        if (!one->force)
            continue;
        encounter_read(encounter, &forces->lanes, k);
        one->force(one->self, &encounter->bodies, first ? &forces->sum : &forces->term);
        if (!first)
            add_term(encounter->bodies.isa, forces, encounter->bodies.count);
        first = false;
    }
}

/* One round of the iteration. A lane that has converged keeps its du, so that its bits do not
 * depend on the other lanes. A lane that is NaN counts as converged. */
LARMOR_KERNEL(improve, (struct forces * forces, size_t count, double *unsettled),
              (forces, count, unsettled))
{
    double open[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        const double last = forces->last[i];
        const larmor_vec3 start = larmor_get(&forces->start, i);
        const larmor_vec3 old = larmor_get(&forces->change, i);
        const larmor_vec3 change =
            larmor_pick(last < 0, old, larmor_scale(forces->step[i], larmor_get(&forces->sum, i)));
        const larmor_vec3 moved = larmor_subtract(change, old);
        const double square = larmor_dot(moved, moved);
        const double size = larmor_dot(start, start) + larmor_dot(change, change);
        const bool goes_on = (square > DBL_EPSILON * DBL_EPSILON / 16 * size) &
                             ((square < last) | (square > NOISE * NOISE * size));
        larmor_set(&forces->change, i, change);
        larmor_set(&forces->encounter.u, i, larmor_add_scaled(start, 0.5, change));
        forces->last[i] = goes_on ? square : -1;
        open[i_lane] = larmor_max(open[i_lane], goes_on ? 1 : 0);
    }
    *unsettled = larmor_largest(open);
}

/* Cancels du where it has not converged or is not finite, and marks the lane with MARK_FORCE. A
 * lane outside the domain gets no such mark: the force may be unknown there, and the step must be
 * completed so that the exit can be located. */
static void mark_failures(struct forces *forces, const larmor_batch *batch, double t)
{
    bool marked = false;
    for (size_t i = 0; i < batch->count; i++) {
        const larmor_vec3 change = larmor_get(&forces->change, i);
        if (forces->last[i] < 0 && isfinite(larmor_dot(change, change)))
            continue;
        if (!marked)
            batch_field_mark(batch, t, batch->x);
        marked = true;
        larmor_set(&forces->change, i, larmor_vec(0, 0, 0));
        if (!batch->marks[i] && isfinite(larmor_norm(larmor_add(larmor_get(batch->x, i),
                                                                larmor_get(&forces->start, i)))))
            batch->marks[i] |= MARK_FORCE;
    }
}

/* Applies du and adds its work. The change of kinetic energy is written as (u1 - u0) . (u1 +
 * u0)/(gamma1 + gamma0), which has no cancellation. */
LARMOR_KERNEL(finish, (struct forces * forces, const larmor_batch *whole, double *work),
              (forces, whole, work))
{
    const larmor_batch batch = *whole;
    const bool centers = forces->centers;
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 start = larmor_get(&forces->start, i);
        const larmor_vec3 change = larmor_get(&forces->change, i);
        const larmor_vec3 end = larmor_add(start, change);
        work[i] += larmor_dot(change, larmor_add(start, end)) /
                   (larmor_gamma(start, batch.inverse_c2) + larmor_gamma(end, batch.inverse_c2));
    }
    LARMOR_FOR_EACH (i, centers ? batch.count : 0) {
        batch.state[LARMOR_CENTER_ALONG][i] +=
            copysign(1, batch.charge_to_mass[i]) * forces->change.x[i];
        batch.state[LARMOR_CENTER_ACROSS][i] = fabs(forces->start.y[i] + forces->change.y[i]);
    }
    LARMOR_FOR_EACH (i, !centers && batch.remainders ? batch.count : 0)
        larmor_sum_into(batch.v, true, batch.remainders + 1, i, 1, larmor_get(&forces->change, i));
    LARMOR_FOR_EACH (i, !centers && !batch.remainders ? batch.count : 0)
        larmor_sum_into(batch.v, false, NULL, i, 1, larmor_get(&forces->change, i));
}

/* Stores the size of du/dt, which the error test needs. */
LARMOR_KERNEL(note_sizes, (const struct forces *forces, size_t count), (forces, count))
{
    const struct layout *layout = &forces->lanes.particles->layout;
    double *pushed = forces->lanes.entries[layout->pushed];
    double *strongest = forces->lanes.entries[layout->control + CONTROL_FORCE];
    LARMOR_FOR_EACH (i, count) {
        pushed[i] =
            larmor_max(0, larmor_norm(larmor_get(&forces->change, i)) / fabs(forces->step[i]));
        strongest[i] = larmor_max(strongest[i], pushed[i]);
    }
}

static void push(void *data, const larmor_batch *batch, double t, double h, double *work)
{
    struct forces *forces = data;
    double unsettled = 1;
    forces->encounter.bodies.count = batch->count;
    begin(batch->isa, forces, batch, t, h);
    for (int round = 0; unsettled > 0 && round < MOST_ROUNDS; round++) {
        add_up(forces);
        improve(batch->isa, forces, batch->count, &unsettled);
    }
    if (forces->encounter.model->force_edges)
        batch_field_note_force(batch, t, &forces->sum);
    mark_failures(forces, batch, t);
    finish(batch->isa, forces, batch, work);
    if (forces->lanes.particles->layout.pushed)
        note_sizes(batch->isa, forces, batch->count);
}

bool forces_attach(const struct engine_plan *plan, struct lanes lanes, larmor_extension *extension,
                   struct arena *arena, struct error *error)
{
    struct forces *forces = arena_aligned(arena, 1, sizeof *forces, error);
    if (!forces ||
        !encounter_init(&forces->encounter, plan, lanes.particles->catalog, arena, error))
        return false;
    for (size_t i = 0; i < LARMOR_BATCH; i++)
        forces->encounter.lane[i] = i;
    forces->lanes = lanes;
    forces->centers = plan->scenario->traced->has_gyration;
    forces->flow = (struct force_flow){forces, push};
    *extension = (larmor_extension){FORCES_EXTENSION, &forces->flow};
    return true;
}
