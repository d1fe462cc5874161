/* A smooth maximum may lie between two nodes, but not above the lines that lead up to them from
 * their neighbours. Beside a kink one of those lines is flat, and allows nothing. Nor does a
 * neighbour that is far narrower than the cell tell of a smooth maximum in it. */
#include "overshoot.h"

#define WIDEST 3.0  /* a cell over its neighbour */
#define HIGHEST 0.2 /* of the range: no data resolve a maximum that is further above them */

/* One cell along a line, times the sign that makes the swing a maximum. Slopes are per cell. */
struct span {
    double start, end;
    double start_slope, end_slope;
    double rise, fall; /* of the data before it and after; infinite where there are none */
};

/* The cubic's value at its maximum within the cell, and that place; else the start. */
static double highest(const struct span *span, double *place)
{
    const double step = span->end - span->start;
    const double square = 3 * step - 2 * span->start_slope - span->end_slope;
    const double cube = span->start_slope + span->end_slope - 2 * step;
    const double root = sqrt(square * square - 3 * cube * span->start_slope);
    const double s =
        square > 0 ? -(square + root) / (3 * cube) : span->start_slope / (root - square);
    *place = s > 0 && s < 1 ? s : 0;
    return span->start + *place * (span->start_slope + *place * (square + *place * cube));
}

static double allowed(const struct span *span)
{
    const double ends = fmax(span->start, span->end);
    if (!(span->rise > 0 && span->fall > 0))
        return ends;
    if (isinf(span->rise) || isinf(span->fall))
        return fmax(ends, fmin(span->start + span->rise, span->end + span->fall));
    const double s =
        fmin(1, fmax(0, (span->end - span->start + span->fall) / (span->rise + span->fall)));
    return fmax(ends, fmin(span->start + s * span->rise, span->end + (1 - s) * span->fall));
}

/* The cell that starts at a node, along the axis k, for the component c. */
struct cell {
    const size_t *index;
    size_t node, k, c;
    double width;
};

static void examine(const struct spline *spline, struct cell cell, double sign, double least,
                    struct overshoot *worst)
{
    const struct axis *axis = &spline->axis[cell.k];
    const size_t i = cell.index[cell.k];
    const size_t stride = spline->stride[cell.k];
    const double *a = spline_value(spline, cell.node, cell.c);
    const double *b = spline_value(spline, cell.node + stride, cell.c);
    const double width = cell.width;
    const double share_before =
        i ? width / (axis_node(axis, i) - axis_node(axis, i - 1)) : (double)NAN;
    const double share_after = i + 2 < axis->count
                                   ? width / (axis_node(axis, i + 2) - axis_node(axis, i + 1))
                                   : (double)NAN;
    const double before =
        i ? (*a - *spline_value(spline, cell.node - stride, cell.c)) * share_before : (double)NAN;
    const double after =
        i + 2 < axis->count
            ? (*b - *spline_value(spline, cell.node + 2 * stride, cell.c)) * share_after
            : (double)NAN;
    const struct span span = {sign * *a,
                              sign * *b,
                              sign * a[1 << cell.k] * width,
                              sign * b[1 << cell.k] * width,
                              isnan(before) ? HUGE_VAL : sign * before,
                              isnan(after) ? HUGE_VAL : sign * after};
    double place = 0;
    const double value = highest(&span, &place);
    const double data = fmax(span.start, span.end);
    const bool smooth = !(share_before > WIDEST || share_after > WIDEST) &&
                        value - data < HIGHEST * spline->range && value - allowed(&span) <= least;
    if (!(place > 0 && value - data > worst->excess) || smooth)
        return;
    *worst = (struct overshoot){value - data, sign * value, sign * data, .component = cell.c};
    for (size_t k = 0; k < spline->dimensions; k++)
        worst->at[k] =
            axis_node(&spline->axis[k], cell.index[k]) + (k == cell.k ? place * width : 0);
}

/* A cubic leaves its chord by at most a quarter of what its slopes differ from the chord's. */
static bool may_swing(const struct spline *spline, struct cell cell, double least)
{
    const double *a = spline_value(spline, cell.node, cell.c);
    const double *b = spline_value(spline, cell.node + spline->stride[cell.k], cell.c);
    return larmor_max(fabs(cell.width * a[1 << cell.k] - (*b - *a)),
                      fabs(cell.width * b[1 << cell.k] - (*b - *a))) > 4 * least;
}

void overshoot_find(const struct spline *spline, double least, struct overshoot *worst)
{
    worst[0] = worst[1] = (struct overshoot){.excess = least};
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        for (size_t k = 0; k < spline->dimensions; k++) {
            const struct axis *axis = &spline->axis[k];
            if (index[k] + 1 == axis->count)
                continue;
            struct cell cell = {index, node, k, 0,
                                axis_node(axis, index[k] + 1) - axis_node(axis, index[k])};
            for (; cell.c < spline->components; cell.c++) {
                if (may_swing(spline, cell, least)) {
                    examine(spline, cell, 1, least, &worst[0]);
                    examine(spline, cell, -1, least, &worst[1]);
                }
            }
        }
    }
}
