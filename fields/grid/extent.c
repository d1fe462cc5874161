/* Finds how far a point may go in a map before it could miss a feature. */
#include "extent.h"

#include <float.h>

enum {
    SIDE_BY_SIDE = 256 /* lines that are swept at once, for the cache */
};

/* Estimates the width of a feature at node i, from the jump of the spline's third derivative there.
 * The jump over the spacing stands for the fourth derivative, and the width is the length over
 * which that derivative would change the field by its whole range. Because of the fourth root, weak
 * features count too. */
static double feature_at(const struct spline *spline, const struct spline_line *line, size_t i)
{
    const size_t k = line->axis;
    const size_t stride = spline->stride[k];
    const size_t node = line->node + i * stride;
    if (spline->usable && !(spline->usable[node] && spline->usable[node - stride]))
        return HUGE_VAL;
    const double width[] = {axis_width(&spline->axis[k], i - 1), axis_width(&spline->axis[k], i)};
    const double inverse[] = {1 / width[0], 1 / width[1]};
    double jump = 0;
    for (size_t c = 0; c < spline->components; c++) {
        double third[2];
        for (size_t side = 0; side < 2; side++) {
            const double *a = spline_line_value(line, i - 1 + side, c);
            const double *b = spline_line_value(line, i + side, c);
            const double per = inverse[side];
            third[side] =
                6 * (a[line->to_slope] + b[line->to_slope] - 2 * (b[0] - a[0]) * per) * (per * per);
        }
        jump = larmor_max(jump, fabs(third[1] - third[0]));
    }
    return jump > 0 ? fmax(sqrt(sqrt(spline->range * (width[0] + width[1]) / 2 / jump)),
                           fmin(width[0], width[1]))
                    : HUGE_VAL;
}

void extent_see_line(struct extent *extent, const struct spline_line *line)
{
    const struct spline *spline = extent->spline;
    for (size_t i = 1; i + 1 < spline->axis[line->axis].count; i++) {
        float *clear = &extent->clear[line->node + i * spline->stride[line->axis]];
        *clear = (float)-larmor_max(-(double)*clear, -feature_at(spline, line, i));
    }
}

/* The width of the feature in one cell. A missing node spoils the cells on both sides, so a step of
 * one cell cannot skip a hole. */
static float narrowest_at(const struct extent *extent, size_t node, const size_t *index)
{
    const struct spline *spline = extent->spline;
    double cell = HUGE_VAL;
    bool is_hole = spline->usable && !spline->usable[node];
    for (size_t k = 0; is_hole && k < spline->dimensions; k++) {
        is_hole = index[k] + 1 < spline->axis[k].count;
        cell = is_hole ? fmin(cell, axis_width(&spline->axis[k], index[k])) : cell;
    }
    return is_hole ? (float)cell : extent->clear[node];
}

/* One pass of a distance transform along axis k, for several adjacent lines at once. It lowers each
 * cell's `clear` to that of any earlier cell plus the gap between them. The gaps along the axes add
 * up to at most `slant` times the true distance, so they are divided by that. */
static void sweep(const struct spline *spline, size_t k, float *first, size_t lines, bool up,
                  double *beyond)
{
    const double slant = sqrt((double)spline->dimensions);
    const size_t cells = spline->axis[k].count - 1;
    for (size_t n = 0; n < cells; n++) {
        const size_t cell = up ? n : cells - 1 - n;
        const double gap = axis_width(&spline->axis[k], cell) / slant;
        float *clear_of = first + cell * spline->stride[k];
        for (size_t line = 0; line < lines; line++) {
            const double own = (double)clear_of[line];
            clear_of[line] = (float)-larmor_max(-own, -beyond[line]);
            beyond[line] = -larmor_max(-own, -beyond[line] - gap);
        }
    }
}

static void sweep_lines(const struct spline *spline, size_t k, float *first, size_t lines)
{
    for (int up = 0; up < 2; up++) {
        double beyond[SIDE_BY_SIDE];
        for (size_t line = 0; line < lines; line++)
            beyond[line] = (double)FLT_MAX;
        for (int lap = 0; lap <= spline->periodic[k]; lap++)
            sweep(spline, k, first, lines, up, beyond);
    }
}

bool extent_create(const larmor_setup *setup, const struct spline *spline, bool round,
                   struct extent *extent)
{
    float *clear = setup->allocate(setup, spline->nodes * sizeof *clear);
    *extent = (struct extent){spline, round, clear, HUGE_VAL, NULL};
    for (size_t node = 0; clear && node < spline->nodes; node++)
        clear[node] = FLT_MAX;
    return clear;
}

void extent_finish(struct extent *extent)
{
    const struct spline *spline = extent->spline;
    float *clear = extent->clear;
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        clear[node] = narrowest_at(extent, node, index);
        extent->least = fmin(extent->least, (double)clear[node]);
    }
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        const size_t stride = spline->stride[k];
        extent->least = fmin(extent->least, (axis->high - axis->low) / 2);
        for (size_t slab = 0; slab < spline->nodes; slab += stride * axis->count)
            for (size_t n = 0; n < stride; n += SIDE_BY_SIDE)
                sweep_lines(spline, k, clear + slab + n,
                            stride - n < SIDE_BY_SIDE ? stride - n : SIDE_BY_SIDE);
    }
}

static double own_place(const struct spline *spline, size_t k, double x)
{
    return spline->periodic[k] ? axis_wrap(&spline->axis[k], x) : x;
}

bool extent_is_metal(const struct extent *extent, const double *at)
{
    const struct spline *spline = extent->spline;
    size_t node = 0;
    for (size_t k = 0; extent->metal && k < spline->dimensions; k++) {
        const double x = own_place(spline, k, at[k]);
        if (!(x >= spline_end(spline, k, 0) && x <= spline_end(spline, k, 1)))
            return false;
        node += axis_cell(&spline->axis[k], x) * spline->stride[k];
    }
    return extent->metal && extent->metal[node];
}

/* A point outside the map may go as far as the map, and then at most half-way through it. */
double extent_reach(const struct extent *extent, const double *at, const double *way, double length)
{
    const struct spline *spline = extent->spline;
    double beyond = 0;
    double halves = DBL_MIN; /* the displacement, in half-widths of the map */
    size_t node = 0;
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        const double x = own_place(spline, k, at[k]);
        beyond = larmor_max(beyond,
                            larmor_max(spline_end(spline, k, 0) - x, x - spline_end(spline, k, 1)));
        halves = larmor_max(halves, 2 * fabs(way[k]) / (axis->high - axis->low));
        node += axis_cell(axis, x) * spline->stride[k];
    }
    const double within = (double)extent->clear[node] / length;
    return beyond > 0 ? beyond / length + fmin(within, 1 / halves) : within;
}

/* The axis of a cylindrical map does not count as a face. */
double extent_face(const struct extent *extent, const double *at)
{
    const struct spline *spline = extent->spline;
    bool beyond = false;
    bool lower = false;
    bool upper = false;
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        if (spline->periodic[k])
            continue;
        const double below = (spline_end(spline, k, 0) - at[k]) / axis_width(axis, 0);
        const double above = (at[k] - spline_end(spline, k, 1)) / axis_width(axis, axis->count - 2);
        beyond |= below > SPLINE_EDGE || above > SPLINE_EDGE;
        lower |= below >= -SPLINE_EDGE && (k || !extent->round || axis->low > 0);
        upper |= above >= -SPLINE_EDGE;
    }
    return beyond ? 0 : upper ? 1 : -(double)lower;
}
