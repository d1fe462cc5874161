/* Finds a compact spline's coefficients from its values, along one axis after another.
 *
 * An unbroken run of n nodes has n + degree - 1 coefficients. The spline passes through the n
 * values, and is not-a-knot: its highest derivative has no jump at the (degree - 1)/2 inner nodes
 * nearest to each end. A run that is too short for that gets one polynomial, of the lowest degree
 * that fits. */
#include "bspline.h"

#include <string.h>

enum {
    BAND = MOST_TAPS, /* the matrix's half-bandwidth; pivoting doubles the upper half */
    LINES = 24,       /* lines of nodes that are solved together */
    /* cells of padding at each end of a period; the end conditions fade to 1e-16 over them. */
    WRAP = 60
};

/* One row of the banded matrix, and after the elimination of its LU factors. */
struct equation {
    double factor[3 * BAND + 1];
    double multiplier[BAND];    /* by which this row is subtracted from the rows below */
    size_t pivot, below, above; /* the row swapped in; the nonzero entries in L and in U */
};

struct solver {
    struct knots knots; /* for which the matrix has been factored */
    struct equation *row;
    /* The right sides, one for each line of nodes. */
    double (*side)[LINES];
    double *node; /* the nodes of a periodic axis with its padding */
};

static double *entry(const struct solver *solver, size_t row, size_t column)
{
    return &solver->row[row].factor[BAND + column - row];
}

static size_t unknowns(const struct knots *knots)
{
    return knots->axis.count + knots->degree - 1;
}

/* Adds `factor` times the coefficient of s^p in a cell's polynomial to one equation. */
static void add_power(const struct solver *solver, size_t row, size_t cell, size_t p, double factor)
{
    double power[MOST_TAPS][MOST_TAPS];
    bspline_powers(&solver->knots, cell, power);
    for (size_t j = 0; j <= solver->knots.degree; j++)
        *entry(solver, row, cell + j) += factor * power[j][p];
}

/* Sets end condition n, of the degree - 1 that there are. */
static void set_end(const struct solver *solver, size_t n)
{
    const struct axis *axis = &solver->knots.axis;
    const size_t degree = solver->knots.degree;
    const size_t row = n < degree / 2 ? n : axis->count + n;
    if (n + 2 >= axis->count && axis->count <= degree) {
        add_power(solver, row, axis->count - 2, n + 2, 1);
        return;
    }
    const size_t cell = n < degree / 2 || axis->count <= degree ? n : axis->count - 1 - degree + n;
    const double ratio = axis_width(axis, cell + 1) / axis_width(axis, cell);
    const double weight = axis->node ? pow(ratio, (double)degree / 2) : 1;
    add_power(solver, row, cell, degree, weight);
    add_power(solver, row, cell + 1, degree, -1 / weight);
}

static void set_equations(const struct solver *solver)
{
    const struct knots *knots = &solver->knots;
    memset(solver->row, 0, unknowns(knots) * sizeof *solver->row);
    for (size_t i = 0; i < knots->axis.count; i++) {
        const size_t last = i + 1 == knots->axis.count;
        double value[MOST_TAPS];
        double slope[MOST_TAPS];
        bspline_weights(knots, i - last, (double)last, value, slope);
        for (size_t j = 0; j < knots->degree; j++)
            *entry(solver, knots->degree / 2 + i, i + j) = value[j + last];
    }
    for (size_t n = 0; n + 1 < knots->degree; n++)
        set_end(solver, n);
}

/* Gaussian elimination with partial pivoting. */
static void eliminate(const struct solver *solver)
{
    const size_t count = unknowns(&solver->knots);
    for (size_t i = 0; i < count; i++) {
        struct equation *own = &solver->row[i];
        const size_t end = i + 2 * BAND < count ? i + 2 * BAND + 1 : count;
        own->pivot = i;
        for (size_t k = i + 1; k < count && k <= i + BAND; k++)
            if (fabs(*entry(solver, k, i)) > fabs(*entry(solver, own->pivot, i)))
                own->pivot = k;
        for (size_t j = i; j < end; j++) {
            const double chosen = *entry(solver, own->pivot, j);
            *entry(solver, own->pivot, j) = *entry(solver, i, j);
            *entry(solver, i, j) = chosen;
            own->above = chosen != 0 ? j - i : own->above;
        }
        for (size_t k = i + 1; k < count && k <= i + BAND; k++) {
            const double share = own->multiplier[k - i - 1] =
                *entry(solver, k, i) / *entry(solver, i, i);
            own->below = share != 0 ? k - i : own->below;
            for (size_t j = i + 1; share != 0 && j <= i + own->above; j++)
                *entry(solver, k, j) -= share * *entry(solver, i, j);
        }
    }
}

static void prepare(struct solver *solver, struct axis axis)
{
    if (axis.count == solver->knots.axis.count && axis.node == solver->knots.axis.node)
        return;
    solver->knots.axis = axis;
    set_equations(solver);
    eliminate(solver);
}

LARMOR_INLINE void take_away(double *__restrict from, double share, const double *__restrict row,
                             size_t lines)
{
    for (size_t n = 0; n < lines; n++)
        from[n] -= share * row[n];
}

/* Solves in place: the right sides hold the values before, and the coefficients after. */
LARMOR_INLINE void solve(const struct solver *solver, size_t lines)
{
    const size_t count = unknowns(&solver->knots);
    double(*side)[LINES] = solver->side;
    for (size_t n = 0; n < solver->knots.degree / 2; n++) {
        memset(side[n], 0, sizeof *side);
        memset(side[count - 1 - n], 0, sizeof *side);
    }
    for (size_t i = 0; i < count; i++) {
        const struct equation *own = &solver->row[i];
        for (size_t n = 0; own->pivot != i && n < lines; n++) {
            const double chosen = side[own->pivot][n];
            side[own->pivot][n] = side[i][n];
            side[i][n] = chosen;
        }
        for (size_t k = 1; k <= own->below; k++)
            take_away(side[i + k], own->multiplier[k - 1], side[i], lines);
    }
    for (size_t i = count; i-- > 0;) {
        const struct equation *own = &solver->row[i];
        for (size_t k = 1; k <= own->above; k++)
            take_away(side[i], own->factor[BAND + k], side[i + k], lines);
        for (size_t n = 0; n < lines; n++)
            side[i][n] /= own->factor[BAND];
    }
}

/* Lines of nodes along one axis. Each begins with its values, and has room for its coefficients. */
struct lines {
    double *start[LINES];
    size_t count, step;
    const struct axis *axis;
    size_t wrap;
};

static struct axis wrapped(const struct solver *solver, const struct axis *axis)
{
    const size_t cells = axis->count - 1;
    const size_t count = axis->count + 2 * (size_t)WRAP;
    for (size_t i = 0; axis->node && i < count; i++) {
        const size_t n = i + WRAP * (cells - 1);
        const size_t laps = n / cells;
        solver->node[i] =
            axis->node[n % cells] + ((double)laps - (double)WRAP) * (axis->high - axis->low);
    }
    return (struct axis){count, axis->node ? solver->node : NULL, 0, 1};
}

/* Fits lines that have no missing nodes. Each line's first value is subtracted beforehand, so that
 * a constant stays exactly constant. */
static void fit_whole(struct solver *solver, struct lines *lines)
{
    const size_t count = lines->axis->count;
    const size_t wrap = lines->wrap;
    double first[LINES] = {0};
    if (!lines->count)
        return;
    prepare(solver, wrap ? wrapped(solver, lines->axis) : *lines->axis);
    for (size_t n = 0; n < lines->count; n++)
        first[n] = *lines->start[n];
    for (size_t i = 0; i < count + 2 * wrap; i++) {
        const size_t at = (wrap ? (i + wrap * (count - 2)) % (count - 1) : i) * lines->step;
        for (size_t n = 0; n < LINES; n++)
            solver->side[solver->knots.degree / 2 + i][n] =
                n < lines->count ? lines->start[n][at] - first[n] : 0;
    }
    solve(solver, LINES);
    for (size_t i = 0; i + 1 < count + solver->knots.degree; i++)
        for (size_t n = 0; n < lines->count; n++)
            lines->start[n][i * lines->step] = solver->side[wrap + i][n] + first[n];
    lines->count = 0;
}

/* Fills the missing nodes in [from, to) from the polynomial through the values on both sides. */
static void bridge(const struct axis *axis, size_t degree, double *values, size_t from, size_t to)
{
    size_t known[MOST_TAPS];
    size_t count = 0;
    for (size_t n = 0; n <= degree / 2 && n < from && isfinite(values[from - 1 - n]); n++)
        known[count++] = from - 1 - n;
    for (size_t n = 0; n <= degree / 2 && to + n < axis->count && isfinite(values[to + n]); n++)
        known[count++] = to + n;
    for (size_t i = from; i < to; i++) {
        values[i] = 0;
        for (size_t j = 0; j < count; j++) {
            double term = values[known[j]];
            for (size_t k = 0; k < count; k++)
                term *= k == j ? 1
                               : (axis_node(axis, i) - axis_node(axis, known[k])) /
                                     (axis_node(axis, known[j]) - axis_node(axis, known[k]));
            values[i] += term;
        }
    }
}

static size_t skip(const double *values, size_t from, size_t count, bool finite)
{
    while (from < count && (isfinite(values[from]) != 0) == finite)
        from++;
    return from;
}

/* Fits each unbroken run of a line that has missing nodes. Coefficients that no run needs are
 * NaN. */
static void fit_runs(struct solver *solver, struct spline *spline, const struct lines *lines,
                     double *start, double *values)
{
    const struct axis *axis = lines->axis;
    const size_t count = axis->count;
    const size_t degree = spline->degree;
    for (size_t i = 0; i + 1 < count + degree; i++) {
        values[i] = start[i * lines->step];
        start[i * lines->step] = (double)NAN;
    }
    for (size_t first = skip(values, 0, count, false), next = 0; first < count; first = next) {
        size_t end = skip(values, first, count, true);
        for (; (next = skip(values, end, count, false)) < count && next + 1 < end + degree;
             end = skip(values, next, count, true)) {
            bridge(axis, degree, values, end, next);
            spline->bridged = true;
        }
        for (size_t i = first; i < end; i++)
            solver->side[degree / 2 + i - first][0] = values[i];
        if (end > first + 1) {
            prepare(solver,
                    (struct axis){end - first, axis->node ? axis->node + first : NULL, 0, 1});
            solve(solver, 1);
        }
        for (size_t i = first; i + 1 < end + degree; i++)
            start[i * lines->step] = end > first + 1 ? solver->side[i - first][0] : values[first];
    }
}

static bool is_whole_line(const struct lines *lines, const double *start)
{
    size_t i = 0;
    while (i < lines->axis->count && isfinite(start[i * lines->step]))
        i++;
    return i == lines->axis->count;
}

static size_t nodes_along(const struct spline *spline, size_t k)
{
    return k < spline->dimensions ? spline->axis[k].count : 1;
}

/* Along the axes before k the data are coefficients already, and along the later ones still
 * values. */
static void fit_axis(struct solver *solver, struct spline *spline, size_t k, double *values)
{
    struct lines lines = {
        .step = spline->step[k], .axis = &spline->axis[k], .wrap = spline->periodic[k] ? WRAP : 0};
    solver->knots.axis.count = 0;
    for (size_t z = 0; z < (k < 2 ? nodes_along(spline, 2) : 1); z++) {
        for (size_t y = 0; y < (k < 1 ? nodes_along(spline, 1) : 1); y++) {
            for (size_t n = 0; n < lines.step; n++) {
                double *start = spline->data + z * spline->step[2] + y * spline->step[1] + n;
                if (spline->usable && !is_whole_line(&lines, start))
                    fit_runs(solver, spline, &lines, start, values);
                else
                    lines.start[lines.count++] = start;
                if (lines.count == LINES)
                    fit_whole(solver, &lines);
            }
        }
    }
    fit_whole(solver, &lines);
}

/* Moves the lines of values apart, to make room for the extra coefficients at their ends. */
static void spread(const struct spline *spline)
{
    const size_t length = spline->axis[0].count * spline->components;
    const size_t lines = nodes_along(spline, 1);
    for (size_t n = lines * nodes_along(spline, 2); n-- > 0;)
        memmove(spline->data + n / lines * spline->step[2] + n % lines * spline->step[1],
                spline->data + n * length, length * sizeof *spline->data);
}

bool bspline_fit(const larmor_setup *setup, struct spline *spline)
{
    const size_t longest = spline_longest_axis(spline) + (size_t)2 * WRAP + MOST_TAPS;
    struct solver solver = {{.degree = spline->degree},
                            setup->borrow(setup, longest * sizeof *solver.row),
                            setup->borrow(setup, longest * sizeof *solver.side),
                            setup->borrow(setup, longest * sizeof *solver.node)};
    double *values = setup->borrow(setup, longest * sizeof *values);
    if (!solver.row || !solver.side || !solver.node || !values)
        return false;
    spread(spline);
    for (size_t k = 0; k < spline->dimensions; k++)
        fit_axis(&solver, spline, k, values);
    return true;
}
