/* Extrapolation of order 2n, in the form of S. A. Chin, Celest. Mech. Dyn. Astron. 106 (2010). With
 * y_j the result of j steps of h/j of a symmetric base of order 2,
 *
 *     y += sum of a_j (y_j - y)      a_j = product over i != j of j^2/(j^2 - i^2)      j = 1 ... n
 *
 * The same sum with a_j/j^2 is the difference from order 2n - 2, and estimates the error. The
 * components of y are those of x and v, and the base's state. The result is not symmetric, and
 * conserves nothing. */
#include "compositions/base.h"
#include "compositions/compensation.h"

#include <larmor/method.h>

/* The true error is close to this method's estimate, whereas that of `composition` is far below its
 * estimate. With this margin, a given tolerance yields about the same error with both. */
#define MARGIN 1000

enum {
    MOST_SEQUENCES = LARMOR_LANES,
    X = 0, /* indices of the components of y */
    V = 3,
    STATE = 6,
    MOST_ON_STACK = 12
};

struct weight {
    double of_change, of_error;
};

struct extrapolation {
    const larmor_method *base; /* first, for compositions/base.h */
    size_t n;
    size_t components;
    size_t offset; /* of the work arrays in the scratch, if they are too many for the stack */
    /* The work arrays; set only in the copy of this structure that a step makes. */
    larmor_scalars *arrays;
    struct weight weight[MOST_SEQUENCES + 1];
};

/* The work arrays for one component of y: its value and Kahan remainder at the start of the step,
 * and the two sums. */
struct work {
    double *start, *change, *remainder, *error;
};

/* Arrays of one kind are adjacent, so that the kinds in use do not compete for cache sets. */
LARMOR_INLINE struct work work_for(const struct extrapolation *method, size_t k)
{
    larmor_scalars *arrays = method->arrays + k;
    const size_t components = method->components;
    return (struct work){arrays[0], arrays[components], arrays[2 * components],
                         arrays[3 * components]};
}

LARMOR_INLINE double *axis_of(larmor_vectors *vectors, size_t k)
{
    return k % 3 == 0 ? vectors->x : k % 3 == 1 ? vectors->y : vectors->z;
}

LARMOR_INLINE double *component_of(const larmor_batch *batch, size_t k)
{
    return k >= STATE ? batch->state[k - STATE] : axis_of(k < V ? batch->x : batch->v, k);
}

/* NULL for a component that has no Kahan remainder. */
LARMOR_INLINE double *remainder_of(const larmor_batch *batch, size_t k)
{
    return batch->remainders && k < STATE ? axis_of(batch->remainders + k / 3, k) : NULL;
}

LARMOR_KERNEL(begin,
              (const struct extrapolation *method, const larmor_batch *batch, bool estimating),
              (method, batch, estimating))
{
    for (size_t k = 0; k < method->components; k++) {
        const struct work work = work_for(method, k);
        const double *y = component_of(batch, k);
        const double *remainder = remainder_of(batch, k);
        LARMOR_FOR_EACH (i, batch->count) {
            work.start[i] = y[i];
            work.change[i] = 0;
        }
        LARMOR_FOR_EACH (i, remainder ? batch->count : 0)
            work.remainder[i] = remainder[i];
        LARMOR_FOR_EACH (i, estimating ? batch->count : 0)
            work.error[i] = 0;
    }
}

/* Adds the term of one y_j to the sums of lane i. With the remainders, the round-off of y_j - y is
 * relative to that difference, not to y. */
LARMOR_INLINE void add_term(struct work work, size_t i, struct weight weight, bool compensated,
                            bool estimating, double y, double remainder)
{
    const double rounded = y - work.start[i];
    const double change = compensated ? rounded + (remainder - work.remainder[i]) : rounded;
    work.change[i] += weight.of_change * change;
    if (estimating)
        work.error[i] += weight.of_error * change;
}

LARMOR_INLINE void add_component(size_t count, struct work work, struct weight weight,
                                 bool compensated, bool estimating, double *y, double *remainder)
{
    LARMOR_FOR_EACH (i, count) {
        const double end = y[i];
        const double rest = compensated ? remainder[i] : 0;
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        y[i] = work.start[i];
        if (compensated)
            remainder[i] = work.remainder[i];
        add_term(work, i, weight, compensated, estimating, end, rest);
    }
}

/* Adds the y_j that the batch holds to the sums, and resets the batch to the start of the step. */
LARMOR_KERNEL(add,
              (const struct extrapolation *method, const larmor_batch *batch, size_t j,
               bool estimating),
              (method, batch, j, estimating))
{
    const struct weight weight = method->weight[j];
    for (size_t k = 0; k < method->components; k++) {
        const struct work work = work_for(method, k);
        double *y = component_of(batch, k);
        double *remainder = remainder_of(batch, k);
        if (remainder && estimating)
            add_component(batch->count, work, weight, true, true, y, remainder);
        else if (remainder)
            add_component(batch->count, work, weight, true, false, y, remainder);
        else if (estimating)
            add_component(batch->count, work, weight, false, true, y, NULL);
        else
            add_component(batch->count, work, weight, false, false, y, NULL);
    }
}

LARMOR_INLINE void add_component_lanes(const struct extrapolation *method, struct work work,
                                       bool compensated, bool estimating, const double *y,
                                       const double *remainder)
{
    for (size_t j = 1, lane = method->n - 1; j <= method->n; j++, lane--) {
        const struct weight weight = method->weight[j];
        const double end = y[lane];
        const double rest = compensated ? remainder[lane] : 0;
        LARMOR_FOR_EACH (i, LARMOR_LANES)
            add_term(work, i, weight, compensated, estimating, end, rest);
    }
}

/* As `add`, for a single particle whose y_j were computed side by side, with y_j in lane n - j.
 * Every lane gets the sums. */
LARMOR_KERNEL(add_lanes,
              (const struct extrapolation *method, const larmor_batch *batch, bool estimating),
              (method, batch, estimating))
{
    for (size_t k = 0; k < method->components; k++) {
        const struct work work = work_for(method, k);
        const double *y = component_of(batch, k);
        const double *remainder = remainder_of(batch, k);
        if (remainder && estimating)
            add_component_lanes(method, work, true, true, y, remainder);
        else if (remainder)
            add_component_lanes(method, work, true, false, y, remainder);
        else if (estimating)
            add_component_lanes(method, work, false, true, y, NULL);
        else
            add_component_lanes(method, work, false, false, y, NULL);
    }
    larmor_marks marks = 0;
    for (size_t lane = 0; lane < method->n; lane++)
        marks |= batch->marks[lane];
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        batch->marks[lane] = marks;
}

LARMOR_KERNEL(finish, (const struct extrapolation *method, const larmor_batch *batch),
              (method, batch))
{
    for (size_t k = 0; k < method->components; k++) {
        const struct work work = work_for(method, k);
        double *y = component_of(batch, k);
        double *remainder = remainder_of(batch, k);
        LARMOR_FOR_EACH (i, remainder ? 0 : batch->count)
            y[i] = work.start[i] + work.change[i];
        LARMOR_FOR_EACH (i, remainder ? batch->count : 0) {
            const double whole = work.change[i] + work.remainder[i];
            y[i] = work.start[i] + whole;
            remainder[i] = whole - (y[i] - work.start[i]);
        }
    }
}

/* The length of the error vector whose components begin at k. */
LARMOR_KERNEL(find_length,
              (const struct extrapolation *method, const larmor_batch *batch, size_t k,
               double *length),
              (method, batch, k, length))
{
    const larmor_vectors *error = (const larmor_vectors *)work_for(method, k).error;
    LARMOR_FOR_EACH (i, batch->count)
        length[i] = larmor_norm(larmor_get(error, i));
}

static void extrapolate(const struct extrapolation *method, const larmor_batch *batch, double t,
                        double h, bool estimating)
{
    static const double ones[MOST_SEQUENCES] = {1, 1, 1, 1, 1, 1, 1, 1};
    const larmor_method *base = method->base;
    begin(batch->isa, method, batch, estimating);
    if (batch->one_particle && base->subdivide) {
        base->subdivide(base->self, batch, t, h, method->n);
        add_lanes(batch->isa, method, batch, estimating);
        larmor_method_forget(base, batch);
    } else {
        for (size_t j = 1; j <= method->n; j++) {
            larmor_method_sequence(base, batch, t, h / (double)j, ones, j);
            add(batch->isa, method, batch, j, estimating);
            larmor_method_forget(base, batch);
        }
    }
    finish(batch->isa, method, batch);
}

/* The work arrays are on the stack if they fit, because under a tolerance the core zeroes the whole
 * scratch before each step. `error_x` is NULL if no estimate is wanted. */
static void attempt(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, double *error_v)
{
    struct extrapolation method = *(const struct extrapolation *)self;
    larmor_scalars room[4 * MOST_ON_STACK];
    method.arrays = method.components > MOST_ON_STACK
                        ? (larmor_scalars *)((char *)batch->scratch + method.offset)
                        : room;
    extrapolate(&method, batch, t, h, error_x);
    if (!error_x)
        return;
    find_length(batch->isa, &method, batch, X, error_x);
    find_length(batch->isa, &method, batch, V, error_v);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    attempt(self, batch, t, h, NULL, NULL);
}

/* a_j. Both products are integers that a double holds exactly, so only the division rounds. */
static double weight_of(size_t j, size_t n)
{
    double above = 1;
    double below = 1;
    for (size_t i = 1; i <= n; i++) {
        above *= i == j ? 1 : (double)(j * j);
        below *= i == j ? 1 : (double)(j * j) - (double)(i * i);
    }
    return above / below;
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_method *base = setup->value(setup, "base")->method;
    if (!base->symmetric || base->order != 2)
        return setup->refuse(setup, "base",
                             "the base must be symmetric in time and of order 2; use boris, sav, "
                             "or esav or mesav with \"symmetric: true\"");
    struct extrapolation *self = setup->allocate(setup, sizeof *self);
    if (!self)
        return false;
    const size_t n = (size_t)setup->value(setup, "order")->integer / 2;
    const size_t alignment = _Alignof(larmor_scalars);
    *self = (struct extrapolation){base,
                                   n,
                                   STATE + base->state_count,
                                   (base->scratch_size + alignment - 1) / alignment * alignment,
                                   NULL,
                                   {{0, 0}}};
    /* The smallest weight absorbs the rounding of the others. A sum other than 1 would bias the
     * length of every step. */
    long double rest = 1;
    for (size_t j = n; j; j--) {
        const double a = j > 1 ? weight_of(j, n) : (double)rest;
        self->weight[j] = (struct weight){a, a / (double)(j * j)};
        rest -= (long double)a;
    }
    *method = (larmor_method){
        .self = self,
        .order = 2 * (int)n,
        .supports = base->supports,
        .state_count = base->state_count,
        .scratch_size = self->components > MOST_ON_STACK
                            ? self->offset + 4 * self->components * sizeof(larmor_scalars)
                            : base->scratch_size,
        .stages = n * (n + 1) / 2 * base->stages,
        .start_fault = base->start_fault,
        .step_fault = base->step_fault,
        .advice = base->energy_scale ? base->advice
                                     : "extrapolation drifts in energy, so take a smaller step, or "
                                       "use method composition",
        .start = base->start ? base_start : NULL,
        .step = step,
        .paced = base->paced,
        .attempt = attempt,
        .error_margin = MARGIN,
        .energy_scale = base->energy_scale ? base_energy_scale : NULL,
        .error_order = 2 * (int)n - 1,
    };
    return compensation_choose(setup, base, method);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .fallback = "boris",
     .help =
         "the method whose steps are extrapolated; it must be symmetric in time and of order 2"},
    {"order", LARMOR_TYPE_INTEGER, .fallback = "12", .choices = "4, 6, 8, 10, 12, 14, 16",
     .help = "the order of the result; a step of order 2n takes n (n + 1)/2 steps of the base"},
    COMPENSATION_PARAMETER,
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "extrapolation",
    .description = "Order 4 to 16 from steps of a base method; the cheapest accurate short orbit",
    .parameters = parameters,
    .create_method = create,
};
