/* Finds the slopes of a cubic spline at its nodes, along one axis after another. Each unbroken run
 * of nodes is one tridiagonal system, with not-a-knot ends. */
#include "hermite.h"

#include <string.h>

enum {
    MOST_LINES = 12, /* fitted at once: three components, with four derivatives each so far */
    /* cells of padding at each end of a period; the end conditions fade to 1e-16 over them. */
    WRAP = 28
};

/* An unbroken run of nodes along one axis. */
struct run {
    const struct spline *spline;
    size_t axis;
    size_t first, count; /* along the axis */
    size_t node;         /* the index of the first in the whole grid */
};

struct workspace {
    double *width, *factor;
    double (*secant)[MOST_LINES], (*slope)[MOST_LINES];
};

static bool make_workspace(const larmor_setup *setup, const struct spline *spline,
                           struct workspace *work)
{
    const size_t longest = spline_longest_axis(spline) + (size_t)2 * WRAP;
    *work = (struct workspace){setup->borrow(setup, longest * sizeof *work->width),
                               setup->borrow(setup, longest * sizeof *work->factor),
                               setup->borrow(setup, longest * sizeof *work->secant),
                               setup->borrow(setup, longest * sizeof *work->slope)};
    return work->width && work->factor && work->secant && work->slope;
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
        work->width[wrap + i] = axis_width(axis, run->first + i);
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

/* `joined` tells for each node whether its run continues to the next node. NULL means always. */
static void fit_axis(const struct spline *spline, size_t axis, const uint8_t *joined,
                     const struct workspace *work)
{
    const size_t stride = spline->stride[axis];
    const size_t count = spline->axis[axis].count;
    for (size_t line = 0; line * count < spline->nodes; line++) {
        const size_t origin = spline_line_start(spline, axis, line);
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

/* Two neighbouring nodes are joined if each is a corner of some usable cell. If the spline has
 * solid cells, both must be corners of the same usable cell, so that no run crosses metal. */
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

bool hermite_fit(const larmor_setup *setup, const struct spline *spline)
{
    struct workspace work;
    uint8_t *joined = setup->borrow(setup, spline->nodes);
    if (!joined || !make_workspace(setup, spline, &work))
        return false;
    for (size_t k = 0; k < spline->dimensions; k++) {
        if (spline->usable)
            find_joints(spline, k, joined);
        fit_axis(spline, k, spline->usable ? joined : NULL, &work);
    }
    return true;
}

/* A compact spline stores no slopes. This fits a cubic to one of its lines, in `room`, and points
 * the line there. */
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

bool hermite_visit_lines(const larmor_setup *setup, const struct spline *spline,
                         spline_visitor *visit, void *data)
{
    struct workspace work;
    double *room =
        setup->borrow(setup, 2 * spline_longest_axis(spline) * spline->components * sizeof *room);
    if (!room || !make_workspace(setup, spline, &work))
        return false;
    for (size_t k = 0; k < spline->dimensions; k++) {
        for (size_t n = 0; n * spline->axis[k].count < spline->nodes; n++) {
            struct spline_line line =
                spline_line_through(spline, k, spline_line_start(spline, k, n));
            if (spline->compact)
                fit_line(spline, &work, room, &line);
            visit(data, &line);
        }
    }
    return true;
}
