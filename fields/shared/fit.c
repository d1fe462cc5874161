/* Makes room for a spline, finds its usable cells, and fits the Hermite form. */
#include "bspline.h"

#include <string.h>

enum {
    MOST_LINES = 12, /* fitted at once: three components, with four derivatives each so far */
    WRAP = 28        /* cells beyond each end of a period, after which an end counts for 1e-16 */
};

/* Nodes in a row along one axis. */
struct run {
    const struct spline *spline;
    size_t axis;
    size_t first, count; /* along the axis */
    size_t node;         /* of the first */
};

struct workspace {
    double *width, *factor;
    double (*secant)[MOST_LINES], (*slope)[MOST_LINES];
};

static bool lay_out(const larmor_setup *setup, struct spline *spline, const struct axis *axes,
                    size_t dimensions, size_t components)
{
    *spline = (struct spline){dimensions, components, .nodes = 1, .degree = 3};
    for (size_t k = 0; k < dimensions; k++) {
        if ((double)spline->nodes * (double)axes[k].count > SPLINE_MOST_NODES)
            return setup->refuse(
                setup, NULL, "the grid has more than the limit of %.0e nodes; use a coarser one",
                SPLINE_MOST_NODES);
        if (!(axes[k].high - axes[k].low > 1e-100 && axes[k].high - axes[k].low < 1e100))
            return setup->refuse(setup, NULL,
                                 "the grid runs from %g to %g along an axis; check its units",
                                 axes[k].low, axes[k].high);
        spline->axis[k] = axes[k];
        spline->stride[k] = spline->nodes;
        spline->nodes *= axes[k].count;
    }
    return true;
}

bool spline_create(const larmor_setup *setup, struct spline *spline, const struct axis *axes,
                   size_t dimensions, size_t components)
{
    if (!lay_out(setup, spline, axes, dimensions, components))
        return false;
    spline->size = (spline->nodes * components << dimensions) * sizeof(double);
    spline->data = setup->allocate(setup, spline->size);
    return spline->data;
}

bool spline_create_compact(const larmor_setup *setup, struct spline *spline,
                           const struct axis *axes, size_t dimensions, size_t components,
                           size_t degree)
{
    if (!lay_out(setup, spline, axes, dimensions, components))
        return false;
    size_t count = components;
    for (size_t k = 0; k < dimensions; k++) {
        spline->step[k] = count;
        count *= axes[k].count + degree - 1;
    }
    spline->compact = true;
    spline->degree = degree;
    spline->size = (count + 3) * sizeof(double); /* rows are read in fours */
    spline->data = setup->allocate(setup, spline->size);
    return spline->data;
}

/* Row i of the equations for the slopes s: below s[i-1] + own s[i] + above s[i+1] equals
 * early d[j] + late d[j+1], where d are the secants. */
struct equation {
    double below, own, above, early, late;
    size_t j;
};

static struct equation equation_at(const double *h, size_t i, size_t count)
{
    const size_t last = count - 1;
    if (i > 0 && i < last)
        return (struct equation){h[i],     2 * (h[i - 1] + h[i]), h[i - 1],
                                 3 * h[i], 3 * h[i - 1],          i - 1};
    if (count == 2)
        return (struct equation){0, 1, 0, 1, 0, 0};
    /* The end cell has the width a, and its neighbour b. Three nodes make a parabola. */
    const double a = h[i ? last - 1 : 0];
    const double b = h[i ? last - 2 : 1];
    const double own = count == 3 ? 1 : b;
    const double next = count == 3 ? 1 : a + b;
    const double near = count == 3 ? 2 : (3 * a + 2 * b) * b / (a + b);
    const double far = count == 3 ? 0 : a * a / (a + b);
    return i ? (struct equation){next, own, 0, far, near, last - 2}
             : (struct equation){0, own, next, near, far, 0};
}

static void copy_cell(const struct workspace *work, size_t from, size_t to)
{
    work->width[to] = work->width[from];
    memcpy(work->secant[to], work->secant[from], sizeof *work->secant);
}

static void fit_run(const struct run *run, const struct workspace *work)
{
    const struct spline *spline = run->spline;
    const size_t known = (size_t)1 << run->axis;
    const size_t lines = spline->components * known;
    const size_t step = spline->stride[run->axis] * spline->components << spline->dimensions;
    double *const start = spline_value(spline, run->node, 0);
    size_t offset[MOST_LINES];
    for (size_t line = 0; line < lines; line++)
        offset[line] = (line / known << spline->dimensions) + line % known;

    const struct axis *axis = &spline->axis[run->axis];
    const size_t wrap = spline->periodic[run->axis] && run->count == axis->count ? WRAP : 0;
    const size_t count = run->count + 2 * wrap;
    for (size_t i = 0; i + 1 < run->count; i++) {
        work->width[wrap + i] =
            axis_node(axis, run->first + i + 1) - axis_node(axis, run->first + i);
        const double inverse = 1 / work->width[wrap + i];
        for (size_t line = 0; line < lines; line++)
            work->secant[wrap + i][line] =
                (start[(i + 1) * step + offset[line]] - start[i * step + offset[line]]) * inverse;
    }
    for (size_t n = 0; n < wrap; n++) {
        copy_cell(work, wrap + run->count - 2 - n, wrap - 1 - n);
        copy_cell(work, wrap + n, wrap + run->count - 1 + n);
    }
    memset(work->secant[count - 1], 0, sizeof *work->secant);
    for (size_t i = 0; i < count; i++) {
        const struct equation e = equation_at(work->width, i, count);
        const double inverse = 1 / (e.own - (i ? e.below * work->factor[i - 1] : 0));
        work->factor[i] = e.above * inverse;
        for (size_t line = 0; line < lines; line++)
            work->slope[i][line] =
                (e.early * work->secant[e.j][line] + e.late * work->secant[e.j + 1][line] -
                 (i ? e.below * work->slope[i - 1][line] : 0)) *
                inverse;
    }
    for (size_t i = count; i-- > wrap;) {
        for (size_t line = 0; line < lines; line++) {
            work->slope[i][line] -= i + 1 < count ? work->factor[i] * work->slope[i + 1][line] : 0;
            if (i < wrap + run->count)
                start[(i - wrap) * step + offset[line] + known] = work->slope[i][line];
        }
    }
}

/* `joined` says of each node whether the run goes on to the next. */
static void fit_axis(const struct spline *spline, size_t axis, const uint8_t *joined,
                     const struct workspace *work)
{
    const size_t stride = spline->stride[axis];
    const size_t count = spline->axis[axis].count;
    for (size_t line = 0; line * count < spline->nodes; line++) {
        const size_t origin = line / stride * stride * count + line % stride;
        for (size_t first = 0, last = 0; first + 1 < count; first = last + 1) {
            for (last = first; last + 1 < count && (!joined || joined[origin + last * stride]);)
                last++;
            if (last > first)
                fit_run(
                    &(struct run){spline, axis, first, last + 1 - first, origin + first * stride},
                    work);
        }
    }
}

/* Finds which nodes have all their values, and returns the range of those. */
static double scan_values(const struct spline *spline, uint8_t *whole)
{
    double low[] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    double high[] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (size_t node = 0; node < spline->nodes; node++) {
        whole[node] = true;
        for (size_t c = 0; c < spline->components && c < 3; c++) {
            const double value = *spline_value(spline, node, c);
            whole[node] &= isfinite(value) != 0;
            low[c] = -larmor_max(-low[c], -value);
            high[c] = larmor_max(high[c], value);
        }
    }
    return fmax(fmax(0, high[0] - low[0]), fmax(high[1] - low[1], high[2] - low[2]));
}

/* A cell is usable if all its corners are whole, as `usable` says of the nodes at first. */
static void find_cells(const struct spline *spline, uint8_t *usable)
{
    for (size_t k = 0; k < spline->dimensions; k++) {
        const size_t stride = spline->stride[k];
        const size_t slab = stride * spline->axis[k].count;
        for (size_t first = 0; first < spline->nodes; first += slab)
            for (size_t i = 0; i < slab; i++)
                usable[first + i] &= i + stride < slab && usable[first + i + stride];
    }
    for (size_t node = 0; spline->solid && node < spline->nodes; node++)
        usable[node] &= !spline->solid[node];
}

/* Two nodes are joined if each is a corner of a usable cell, and among solid ones of the same. */
static void find_joints(const struct spline *spline, size_t axis, uint8_t *joined)
{
    memcpy(joined, spline->usable, spline->nodes);
    for (size_t k = 0; k < spline->dimensions; k++)
        for (size_t node = spline->nodes;
             (k != axis || !spline->solid) && node-- > spline->stride[k];)
            joined[node] |= joined[node - spline->stride[k]];
    for (size_t node = 0; !spline->solid && node + spline->stride[axis] < spline->nodes; node++)
        joined[node] &= joined[node + spline->stride[axis]];
}

/* A compact spline has no slopes, so each of its lines gets a cubic of its own, in `room`. */
static void fit_line(const struct spline *spline, const struct workspace *work, double *room,
                     struct spline_line *line)
{
    const size_t k = line->axis;
    const struct spline own = {1,
                               spline->components,
                               {spline->axis[k]},
                               {1},
                               spline->axis[k].count,
                               .data = room,
                               .periodic = {spline->periodic[k]}};
    for (size_t i = 0; i < own.nodes; i++)
        for (size_t c = 0; c < own.components; c++) {
            room[2 * (i * own.components + c)] =
                *spline_value(spline, line->node + i * spline->stride[k], c);
            room[2 * (i * own.components + c) + 1] = 0;
        }
    for (size_t first = 0, end = 0; first < own.nodes; first = end + 1) {
        for (end = first; end < own.nodes && isfinite(*spline_value(&own, end, 0));)
            end++;
        if (end > first + 1)
            fit_run(&(struct run){&own, 0, first, end - first, first}, work);
    }
    line->data = room;
    line->per_node = 2 * own.components;
    line->per_component = 2;
    line->to_slope = 1;
}

static void visit_lines(const struct spline *spline, const struct workspace *work, double *room,
                        spline_visitor *visit, void *data)
{
    for (size_t k = 0; k < spline->dimensions; k++) {
        const size_t stride = spline->stride[k];
        const size_t count = spline->axis[k].count;
        for (size_t n = 0; n * count < spline->nodes; n++) {
            const size_t node = n / stride * stride * count + n % stride;
            struct spline_line line = {k,
                                       node,
                                       {0},
                                       spline_value(spline, node, 0),
                                       stride * spline->components << spline->dimensions,
                                       (size_t)1 << spline->dimensions,
                                       (size_t)1 << k};
            for (size_t j = 0; j < spline->dimensions; j++)
                line.index[j] = node / spline->stride[j] % spline->axis[j].count;
            if (spline->compact)
                fit_line(spline, work, room, &line);
            visit(data, &line);
        }
    }
}

bool spline_fit_and_visit(const larmor_setup *setup, struct spline *spline, size_t *cells,
                          spline_visitor *visit, void *data)
{
    size_t longest = 0;
    size_t all_cells = 1;
    for (size_t k = 0; k < spline->dimensions; k++) {
        longest = spline->axis[k].count > longest ? spline->axis[k].count : longest;
        all_cells *= spline->axis[k].count - 1;
    }
    uint8_t *usable = setup->allocate(setup, spline->nodes);
    uint8_t *joined = setup->borrow(setup, spline->nodes);
    longest += (size_t)2 * WRAP;
    const struct workspace work = {setup->borrow(setup, longest * sizeof *work.width),
                                   setup->borrow(setup, longest * sizeof *work.factor),
                                   setup->borrow(setup, longest * sizeof *work.secant),
                                   setup->borrow(setup, longest * sizeof *work.slope)};
    double *room = setup->borrow(setup, 2 * longest * spline->components * sizeof *room);
    if (!usable || !joined || !room || !work.width || !work.factor || !work.secant || !work.slope)
        return false;
    spline->range = scan_values(spline, usable);
    find_cells(spline, usable);
    *cells = 0;
    for (size_t node = 0; node < spline->nodes; node++)
        *cells += usable[node];
    spline->usable = *cells < all_cells ? usable : NULL;
    for (size_t k = 0; !spline->compact && k < spline->dimensions; k++) {
        if (spline->usable)
            find_joints(spline, k, joined);
        fit_axis(spline, k, spline->usable ? joined : NULL, &work);
    }
    if (visit)
        visit_lines(spline, &work, room, visit, data);
    return !spline->compact || bspline_fit(setup, spline);
}

bool spline_fit(const larmor_setup *setup, struct spline *spline, size_t *cells)
{
    return spline_fit_and_visit(setup, spline, cells, NULL, NULL);
}
