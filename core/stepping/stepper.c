/* Calls a method on lanes that have their own clocks, with an estimate of the error. */
#include "stepping/stepper.h"

/* In a smooth field and at a short step, a whole step differs from its two halves by 2^order - 1
 * times the error of the halves. No more than this factor, that of order 4, is relied on. */
#define MOST_GAIN 15

struct job {
    const struct stepper *stepper;
    const larmor_accuracy *accuracy;
    struct step_results *results;
    bool only_asks; /* the pack need be neither saved nor diagnosed */
};

typedef void operation(const struct job *job, struct pack *pack, double t, double h);

struct stepper *stepper_new(const struct engine_plan *plan, struct particles *particles,
                            struct arena *arena, struct error *error)
{
    const larmor_method *method = &plan->method->method;
    struct stepper *stepper = arena_aligned(arena, 1, sizeof *stepper, error);
    if (!stepper)
        return NULL;
    stepper->direction = span_direction(&plan->time);
    stepper->adoption = plan->method->adoption;
    stepper->work_entry = particles->layout.work[0];
    stepper->halves = plan_is_adaptive(plan) && !method->attempt;
    stepper->shared = method->paced ? NULL : pack_new(plan, particles, false, arena, error);
    return method->paced || stepper->shared ? stepper : NULL;
}

static void perform(operation *operate, const struct job *job, struct pack *pack, double t,
                    double h)
{
    pack_pad(pack);
    if (!job->only_asks)
        pack_save(pack);
    (void)batch_field_take_count(&pack->field);
    pack->field.step_start = t;
    operate(job, pack, t, h);
    const uint64_t evaluations = batch_field_take_count(&pack->field);
    for (size_t lane = 0; lane < pack->batch.count; lane++)
        job->results->evaluations[lane] = evaluations;
}

static void hand_back(const struct pack *shared, const struct step_results *some, size_t i,
                      struct pack *pack, struct step_results *results, size_t lane)
{
    for (size_t k = RECORD_ENERGY; k < pack->particles->layout.packed; k++)
        pack->entries[k][lane] = shared->entries[k][i];
    pack->marks[lane] = shared->marks[i];
    pack->kinetic[lane] = shared->kinetic[i];
    pack->U[lane] = shared->U[i];
    results->error_x[lane] = some->error_x[i];
    results->error_v[lane] = some->error_v[i];
    results->crossed[lane] = some->crossed[i];
    results->next[lane] = some->next[i];
    results->evaluations[lane] = some->evaluations[i];
}

/* For a method that is not paced: operates in turn on each run of adjacent lanes that have the same
 * time and step. */
static void perform_by_turns(operation *operate, struct job job, struct pack *pack, double h)
{
    struct pack *shared = job.stepper->shared;
    struct step_results *results = job.results;
    struct step_results some = {0};
    job.results = &some;
    pack_pad(pack);
    pack_save(pack);
    for (size_t first = 0, lane = 0; first < pack->live; first = lane) {
        for (shared->live = 0; lane < pack->live && pack->origin[lane] == pack->origin[first] &&
                               pack->pace[lane] == pack->pace[first];
             lane++)
            pack_borrow(shared, pack, pack->entries, lane);
        perform(operate, &job, shared, pack->origin[first], h * pack->pace[first]);
        for (size_t i = 0; i < shared->live; i++)
            hand_back(shared, &some, i, pack, results, first + i);
    }
}

/* A stretched orbit moves for only a part of its step, so the method is given that part. */
static void perform_stretched(operation *operate, const struct job *job, struct pack *pack,
                              double h)
{
    larmor_scalars whole = {0};
    const size_t live = pack->live;
    for (size_t lane = 0; lane < live; lane++) {
        whole[lane] = pack->pace[lane];
        pack->pace[lane] = pack_orbit_step(pack, lane);
    }
    perform(operate, job, pack, 0, h);
    for (size_t lane = 0; lane < pack->batch.count; lane++)
        pack->pace[lane] = whole[lane < live ? lane : 0];
}

/* Scales a result of the method from the part of the step that it was given to the whole step. */
static void scale_by_stretch(const struct pack *pack, double *values)
{
    for (size_t lane = 0; pack->particles->layout.stretch && lane < pack->batch.count; lane++)
        values[lane] *= pack_stretch(pack, lane);
}

static void apply(operation *operate, struct stepper *stepper, struct pack *pack, double h,
                  const larmor_accuracy *accuracy)
{
    const struct job job = {stepper, accuracy, &stepper->results, accuracy && h != 0};
    if (stepper->shared) {
        perform_by_turns(operate, job, pack, h);
    } else {
        pack->batch.own_clocks = true;
        if (pack->particles->layout.stretch)
            perform_stretched(operate, &job, pack, h);
        else
            perform(operate, &job, pack, 0, h);
    }
    if (!job.only_asks)
        (void)pack_is_healthy(pack);
}

static void take_step(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_method *method = pack->method;
    const int parts = job->stepper->halves ? 2 : 1;
    for (int k = 0; k < parts; k++)
        method->step(method->self, &pack->batch, t + k * h / parts, h / parts);
}

static void advance(const struct job *job, struct pack *pack, double t, double h)
{
    pack_continue_field(pack, true);
    take_step(job, pack, t, h);
    pack_measure_physical(pack, t + h);
    pack_measure_modified(pack, t + h);
}

LARMOR_KERNEL(find_distances,
              (size_t count, const larmor_vectors *a, const larmor_vectors *b, double factor,
               double *distance),
              (count, a, b, factor, distance))
{
    LARMOR_FOR_EACH (i, count)
        distance[i] = factor * larmor_norm(larmor_subtract(larmor_get(a, i), larmor_get(b, i)));
}

static void double_step(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_batch *batch = &pack->batch;
    larmor_marks marks[LARMOR_BATCH];
    pack->method->step(pack->method->self, batch, t, h);
    const larmor_vectors x = *batch->x;
    const larmor_vectors v = *batch->v;
    memcpy(marks, pack->marks, sizeof marks);
    pack_restore(pack);
    memcpy(pack->marks, marks, sizeof marks);
    take_step(job, pack, t, h);
    const double factor = 1 / fmin(ldexp(1, pack->method->order) - 1, MOST_GAIN);
    find_distances(batch->isa, batch->count, &x, batch->x, factor, job->results->error_x);
    find_distances(batch->isa, batch->count, &v, batch->v, factor, job->results->error_v);
}

static void measure_field(struct pack *pack, double t)
{
    const larmor_batch *batch = &pack->batch;
    larmor_scalars *slot = pack->entries + pack->particles->layout.control;
    batch->electric(batch, t, batch->x, pack->U, pack_vectors(slot, CONTROL_E));
    batch->magnetic(batch, t, batch->x, pack_vectors(slot, CONTROL_B));
    batch_field_mark(batch, t, batch->x);
    pack_add_kinetic(pack);
    pack_measure_modified(pack, t);
}

LARMOR_KERNEL(add_missed,
              (const struct pack *pack, double h, larmor_scalars *missed, double *error),
              (pack, h, missed, error))
{
    const larmor_vectors *v = pack->batch.v;
    const double inverse_c2 = pack->inverse_c2;
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const double square = larmor_dot(larmor_get(v, i), larmor_get(v, i));
        const double speed = sqrt(square / (1 + inverse_c2 * square));
        error[i] += fabs(h) * pack->pace[i] * (missed[0][i] + speed * missed[1][i]);
    }
}

LARMOR_KERNEL(follow_tangents,
              (const struct pack *pack, larmor_scalars *entries, double h, larmor_vectors *point),
              (pack, entries, h, point))
{
    LARMOR_FOR_EACH (i, pack->batch.count) {
        const larmor_vec3 u = larmor_get(pack_vectors(entries, RECORD_V), i);
        larmor_set(point, i,
                   larmor_add_scaled(larmor_get(pack_vectors(entries, RECORD_X), i),
                                     h * pack->pace[i] / larmor_gamma(u, pack->inverse_c2), u));
    }
}

/* A convex arc lies between its chord and the tangents at its two ends. If the tangents leave the
 * domain within half a step, the orbit may graze the edge though no stage was outside, so the lane
 * is marked. */
static void mark_hull(struct pack *pack, double t, double h)
{
    larmor_vectors point;
    follow_tangents(pack->batch.isa, pack, pack->saved, h / 2, &point);
    batch_field_mark(&pack->batch, t + h / 2, &point);
    follow_tangents(pack->batch.isa, pack, pack->entries, -h / 2, &point);
    batch_field_mark(&pack->batch, t + h / 2, &point);
}

static void step_with_error(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_method *method = pack->method;
    struct step_results *results = job->results;
    pack_continue_field(pack, true);
    memset(results->error_x, 0, pack->batch.count * sizeof(double));
    memset(results->error_v, 0, pack->batch.count * sizeof(double));
    if (method->attempt)
        method->attempt(method->self, &pack->batch, t, h, results->error_x, results->error_v);
    else
        double_step(job, pack, t, h);
}

/* Guiding centres and field lines do not cache E and B, which are not their acceleration. */
static void attempt_traced(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_batch *batch = &pack->batch;
    step_with_error(job, pack, t, h);
    if (pack->field.sum->pieced) {
        larmor_scalars first;
        double *crossed = job->results->crossed;
        batch_field_pieces(batch, t, pack_vectors(pack->saved, RECORD_X), first);
        batch_field_pieces(batch, t + h, batch->x, crossed);
        for (size_t i = 0; i < batch->count; i++)
            crossed[i] = fabs(crossed[i] - first[i]) > 0;
    }
    pack_measure_physical(pack, t + h);
    pack_measure_modified(pack, t + h);
    if (pack->field.sum->bounded)
        mark_hull(pack, t, h);
}

static void attempt(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_batch *batch = &pack->batch;
    struct step_results *results = job->results;
    const size_t fields = pack->particles->layout.control + CONTROL_E; /* and B after it */
    struct jumps jumps;
    larmor_scalars missed[2];
    jumps_begin(&jumps, t, h, pack_vectors(pack->saved, fields), pack->field.charge_to_mass,
                pack->field.sum->pieced);
    if (jumps.pieced)
        batch_field_pieces(batch, t, batch->x, jumps.piece);
    pack->field.jumps = &jumps;
    step_with_error(job, pack, t, h);
    measure_field(pack, t + h);
    pack->field.jumps = NULL;
    if (pack->field.sum->bounded)
        mark_hull(pack, t, h);
    for (size_t k = 0; k < 2; k++)
        jumps_find(&jumps, batch, k, &pack_vectors(pack->entries, fields)[k], missed[k]);
    jumps_add_force(&jumps, batch->count, missed[0]);
    add_missed(batch->isa, pack, h, missed, results->error_v);
    if (jumps.pieced)
        memcpy(results->crossed, jumps.crossed, batch->count * sizeof *jumps.crossed);
}

static void propose(const struct job *job, struct pack *pack, double t, double h)
{
    const larmor_method *method = pack->method;
    double *next = job->results->next;
    pack_continue_field(pack, false);
    if (method->propose)
        method->propose(method->self, &pack->batch, t, h, job->accuracy, next);
    for (size_t lane = 0; lane < pack->batch.count; lane++) {
        if (!method->propose || pack->marks[lane] || !(next[lane] > 0))
            next[lane] = (double)NAN;
        pack->marks[lane] = 0;
    }
}

static void begin(const struct job *job, struct pack *pack, double t, double h)
{
    if (!pack->traced->is_particle)
        pack_measure_physical(pack, t);
    else
        measure_field(pack, t);
    propose(job, pack, t, h);
}

/* The method may clear its state when it adopts a new velocity, so the forces' work is put back. */
static void adopt(const struct job *job, struct pack *pack, double t, LARMOR_UNUSED double h)
{
    const struct stepper *stepper = job->stepper;
    pack_continue_field(pack, true);
    stepper->adoption.adopt(stepper->adoption.self, &pack->batch, t);
    if (stepper->work_entry)
        memcpy(pack->entries[stepper->work_entry], pack->saved[stepper->work_entry],
               pack->batch.count * sizeof(double));
    pack_measure_physical(pack, t);
    pack_measure_modified(pack, t);
}

void stepper_adopt(struct stepper *stepper, struct pack *pack)
{
    apply(adopt, stepper, pack, 0, NULL);
}

void stepper_advance(struct stepper *stepper, struct pack *pack)
{
    apply(advance, stepper, pack, stepper->direction, NULL);
}

void stepper_attempt(struct stepper *stepper, struct pack *pack)
{
    apply(pack->traced->is_particle ? attempt : attempt_traced, stepper, pack, stepper->direction,
          NULL);
    /* The error test divides the error of x by the true speed times the whole step. */
    scale_by_stretch(pack, stepper->results.error_x);
}

void stepper_begin(struct stepper *stepper, struct pack *pack, const larmor_accuracy *accuracy)
{
    apply(begin, stepper, pack, 0, accuracy);
}

void stepper_propose(struct stepper *stepper, struct pack *pack, const larmor_accuracy *accuracy)
{
    apply(propose, stepper, pack, stepper->direction, accuracy);
    scale_by_stretch(pack, stepper->results.next);
}
