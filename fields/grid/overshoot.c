/* Tells a spline's overshoot from a true maximum between two nodes. A smooth maximum stays below
 * the straight lines that continue the data of the two neighbouring cells. Beside a kink one of
 * those lines is flat, so any rise is overshoot. A much narrower neighbour is no evidence of a
 * smooth maximum either. */
#include "overshoot.h"

#define WIDEST 3.0  /* the largest ratio of a cell to its neighbour that allows a maximum */
#define HIGHEST 0.2 /* of the range: a maximum further above the data is overshoot */

/* The cubic in one cell, negated if a minimum is sought. Slopes are per width of the cell. */
struct span {
    double start, end;
    double start_slope, end_slope;
    double rise, fall; /* the data's slopes in the cells before and after; or infinity */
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

/* The highest value that a smooth maximum in the cell could have. */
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

/* Cell i of a line, for the component c. */
struct cell {
    const struct spline_line *line;
    size_t i, c;
    double width;
};

static void examine(const struct spline *spline, struct cell cell, double sign, double least,
                    struct overshoot *worst)
{
    const struct spline_line *line = cell.line;
    const struct axis *axis = &spline->axis[line->axis];
    const size_t i = cell.i;
    const double *a = spline_line_value(line, i, cell.c);
    const double *b = spline_line_value(line, i + 1, cell.c);
    const double width = cell.width;
    const double share_before = i ? width / axis_width(axis, i - 1) : (double)NAN;
    const double share_after = i + 2 < axis->count ? width / axis_width(axis, i + 1) : (double)NAN;
    const double before =
        i ? (*a - *spline_line_value(line, i - 1, cell.c)) * share_before : (double)NAN;
    const double after = i + 2 < axis->count
                             ? (*b - *spline_line_value(line, i + 2, cell.c)) * share_after
                             : (double)NAN;
    const struct span span = {sign * *a,
                              sign * *b,
                              sign * a[line->to_slope] * width,
                              sign * b[line->to_slope] * width,
                              isnan(before) ? HUGE_VAL : sign * before,
                              isnan(after) ? HUGE_VAL : sign * after};
    double place = 0;
    const double value = highest(&span, &place);
    const double data = fmax(span.start, span.end);
    const bool smooth = !(share_before > WIDEST || share_after > WIDEST) &&
                        value - data < HIGHEST * spline->range && value - allowed(&span) <= least;
    if (!(place > 0 && value - data > fmax(least, worst->excess)) || smooth)
        return;
    *worst = (struct overshoot){value - data, sign * value, sign * data, .component = cell.c};
    for (size_t k = 0; k < spline->dimensions; k++)
        worst->at[k] = k == line->axis ? axis_node(axis, i) + place * width
                                       : axis_node(&spline->axis[k], line->index[k]);
}

/* A quick test: a cubic departs from its chord by at most a quarter of the largest difference
 * between its end slopes and the chord's. */
static bool may_swing(struct cell cell, double least)
{
    const double *a = spline_line_value(cell.line, cell.i, cell.c);
    const double *b = spline_line_value(cell.line, cell.i + 1, cell.c);
    return larmor_max(fabs(cell.width * a[cell.line->to_slope] - (*b - *a)),
                      fabs(cell.width * b[cell.line->to_slope] - (*b - *a))) > 4 * least;
}

void overshoot_see_line(const struct spline *spline, const struct spline_line *line, double least,
                        struct overshoot *worst)
{
    const struct axis *axis = &spline->axis[line->axis];
    for (size_t i = 0; i + 1 < axis->count; i++) {
        for (struct cell cell = {line, i, 0, axis_width(axis, i)}; cell.c < spline->components;
             cell.c++) {
            if (may_swing(cell, least)) {
                examine(spline, cell, 1, least, &worst[0]);
                examine(spline, cell, -1, least, &worst[1]);
            }
        }
    }
}
