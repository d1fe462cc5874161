/* A smooth maximum may lie between two nodes, but not above the lines that lead up to them from
 * their neighbours. Beside a kink one of those lines is flat, and allows nothing. */
#include "overshoot.h"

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

static void examine(const struct spline *spline, size_t node, const size_t *index, size_t k,
                    size_t c, double sign, struct overshoot *worst)
{
    const struct axis *axis = &spline->axis[k];
    const size_t i = index[k];
    const size_t stride = spline->stride[k];
    const double *a = spline_value(spline, node, c);
    const double *b = spline_value(spline, node + stride, c);
    const double low = axis_node(axis, i);
    const double width = axis_node(axis, i + 1) - low;
    /* A cubic passes its ends by less than a quarter of its slopes. */
    if (!(width * larmor_max(fabs(a[1 << k]), fabs(b[1 << k])) > 4 * worst->excess))
        return;
    const double before =
        i ? (*a - *spline_value(spline, node - stride, c)) * width / (low - axis_node(axis, i - 1))
          : (double)NAN;
    const double after = i + 2 < axis->count ? (*b - *spline_value(spline, node + 2 * stride, c)) *
                                                   width / (axis_node(axis, i + 2) - low - width)
                                             : (double)NAN;
    const struct span span = {sign * *a,
                              sign * *b,
                              sign * a[1 << k] * width,
                              sign * b[1 << k] * width,
                              isnan(before) ? HUGE_VAL : sign * before,
                              isnan(after) ? HUGE_VAL : sign * after};
    double place = 0;
    const double value = highest(&span, &place);
    if (!(place > 0 && value - allowed(&span) > worst->excess))
        return;
    *worst = (struct overshoot){value - allowed(&span), sign * value, sign * allowed(&span),
                                .component = c};
    for (size_t j = 0; j < spline->dimensions; j++)
        worst->at[j] = axis_node(&spline->axis[j], index[j]) + (j == k ? place * width : 0);
}

struct overshoot overshoot_find(const struct spline *spline, double sign, double least)
{
    struct overshoot worst = {.excess = least};
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++) {
        for (size_t k = 0; k < spline->dimensions; k++)
            for (size_t c = 0; index[k] + 1 < spline->axis[k].count && c < spline->components; c++)
                examine(spline, node, index, k, c, sign, &worst);
        for (size_t k = 0; k < spline->dimensions && ++index[k] == spline->axis[k].count; k++)
            index[k] = 0;
    }
    worst.excess = worst.excess > least ? worst.excess : 0;
    return worst;
}
