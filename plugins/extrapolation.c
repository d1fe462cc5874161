/* Extrapolation of order 2n, in the form of S. A. Chin, Celest. Mech. Dyn. Astron. 106 (2010).
 * With y_j the result of j steps of h/j of a symmetric base of order 2,
 *
 *     y += sum of a_j (y_j - y)      a_j = product over i != j of j^2/(j^2 - i^2)      j = 1 ... n
 *
 * The same sum with a_j/j^2 is the difference from order 2n - 2, and estimates the error. y is x, v
 * and the base's state. The result is not symmetric, and conserves nothing. */
#include "compensation.h"

#include <larmor/method.h>

/* The true error is not far below this estimate, where that of `composition` is far below its own.
 * With this margin, one tolerance gives both about the same error. */
#define MARGIN 1000

enum {
    MOST_SEQUENCES = 8,
    X = 0, /* the rows of y */
    V = 3,
    STATE = 6
};

struct extrapolation {
    const larmor_method *base;
    size_t n;
    size_t rows;
    size_t offset; /* of a struct row for each row of y, in the scratch */
    double a[MOST_SEQUENCES + 1];
};

struct row {
    larmor_scalars start, remainder, change, error;
};

LARMOR_INLINE double *component_of(larmor_vectors *vectors, size_t k)
{
    return k % 3 == 0 ? vectors->x : k % 3 == 1 ? vectors->y : vectors->z;
}

LARMOR_INLINE double *row_of(const larmor_batch *batch, size_t k)
{
    return k >= STATE ? batch->state[k - STATE] : component_of(k < V ? batch->x : batch->v, k);
}

/* NULL for a row that has none. */
LARMOR_INLINE double *remainder_of(const larmor_batch *batch, size_t k)
{
    return batch->remainders && k < STATE ? component_of(batch->remainders + k / 3, k) : NULL;
}

LARMOR_KERNEL(begin, (const larmor_batch *batch, size_t rows, struct row *row), (batch, rows, row))
{
    for (size_t k = 0; k < rows; k++) {
        const double *y = row_of(batch, k);
        const double *remainder = remainder_of(batch, k);
        LARMOR_FOR_EACH (i, batch->count) {
            row[k].start[i] = y[i];
            row[k].change[i] = row[k].error[i] = 0;
        }
        LARMOR_FOR_EACH (i, remainder ? batch->count : 0)
            row[k].remainder[i] = remainder[i];
    }
}

/* With the remainders, y_j - y has the round-off of its own size, not that of y. */
LARMOR_INLINE void add_row(size_t count, double *y, bool compensated, double *remainder,
                           struct row *row, double a, double error_a, double kept)
{
    LARMOR_FOR_EACH (i, count) {
        const double rounded = y[i] - row->start[i];
        const double change = compensated ? rounded + (remainder[i] - row->remainder[i]) : rounded;
        row->change[i] += a * change;
        row->error[i] += error_a * change;
        const double whole =
            compensated ? kept * (row->change[i] + row->remainder[i]) : kept * row->change[i];
        y[i] = row->start[i] + whole;
        if (compensated)
            remainder[i] = (kept * row->change[i] + row->remainder[i]) - (y[i] - row->start[i]);
    }
}

/* Adds the y_j that the batch holds to the sums, and puts it back at the start, or after the `last`
 * at the end. */
LARMOR_KERNEL(add,
              (const larmor_batch *batch, size_t rows, struct row *row, double a, double error_a,
               bool last),
              (batch, rows, row, a, error_a, last))
{
    for (size_t k = 0; k < rows; k++) {
        double *remainder = remainder_of(batch, k);
        if (remainder)
            add_row(batch->count, row_of(batch, k), true, remainder, &row[k], a, error_a, last);
        else
            add_row(batch->count, row_of(batch, k), false, NULL, &row[k], a, error_a, last);
    }
}

LARMOR_KERNEL(find_length, (size_t count, const struct row *row, double *length),
              (count, row, length))
{
    LARMOR_FOR_EACH (i, count)
        length[i] = larmor_norm(larmor_vec(row[0].error[i], row[1].error[i], row[2].error[i]));
}

static struct row *rows_of(const struct extrapolation *method, const larmor_batch *batch)
{
    return (struct row *)((char *)batch->scratch + method->offset);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    static const double ones[MOST_SEQUENCES] = {1, 1, 1, 1, 1, 1, 1, 1};
    const struct extrapolation *method = self;
    struct row *rows = rows_of(method, batch);
    begin(batch->isa, batch, method->rows, rows);
    for (size_t j = 1; j <= method->n; j++) {
        larmor_method_sequence(method->base, batch, t, h / (double)j, ones, j);
        add(batch->isa, batch, method->rows, rows, method->a[j], method->a[j] / (double)(j * j),
            j == method->n);
        larmor_method_forget(method->base, batch);
    }
}

static void attempt(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, double *error_v)
{
    step(self, batch, t, h);
    find_length(batch->isa, batch->count, &rows_of(self, batch)[X], error_x);
    find_length(batch->isa, batch->count, &rows_of(self, batch)[V], error_v);
}

static void start(const void *self, const larmor_batch *batch, double t)
{
    const larmor_method *base = ((const struct extrapolation *)self)->base;
    base->start(base->self, batch, t);
}

static void energy_scale(const void *self, const larmor_batch *batch, double *C)
{
    const larmor_method *base = ((const struct extrapolation *)self)->base;
    base->energy_scale(base->self, batch, C);
}

/* Both products are whole numbers that a double holds, so there is one rounding. */
static double weight(size_t j, size_t n)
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
    const size_t alignment = _Alignof(struct row);
    *self = (struct extrapolation){base,
                                   n,
                                   STATE + base->state_count,
                                   (base->scratch_size + alignment - 1) / alignment * alignment,
                                   {0}};
    /* The smallest weight takes up the rounding of the others, which would stretch every step. */
    long double rest = 1;
    for (size_t j = n; j > 1; j--)
        rest -= self->a[j] = weight(j, n);
    self->a[1] = (double)rest;
    *method = (larmor_method){
        .self = self,
        .order = 2 * (int)n,
        .supports = base->supports,
        .state_count = base->state_count,
        .scratch_size = self->offset + self->rows * sizeof(struct row),
        .stages = n * (n + 1) / 2 * base->stages,
        .start_fault = base->start_fault,
        .step_fault = base->step_fault,
        .advice = base->energy_scale ? base->advice
                                     : "extrapolation drifts in energy, so take a smaller step, or "
                                       "use method composition",
        .start = base->start ? start : NULL,
        .step = step,
        .paced = base->paced,
        .attempt = attempt,
        .error_margin = MARGIN,
        .energy_scale = base->energy_scale ? energy_scale : NULL,
        .error_order = 2 * (int)n - 1,
    };
    return compensation_choose(setup, base, method);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .fallback = "boris",
     .help = "the method to extrapolate: symmetric, and of order 2"},
    {"order", LARMOR_TYPE_INTEGER, .fallback = "12", .choices = "4, 6, 8, 10, 12, 14, 16",
     .help = "order 2n takes n (n + 1)/2 steps of the base"},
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
