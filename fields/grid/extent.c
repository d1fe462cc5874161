/* Finds how far a point may go in a map before it could miss a feature. */
#include "extent.h"

#include <float.h>

static double width_of(const struct axis *axis, size_t cell)
{
    return axis_node(axis, cell + 1) - axis_node(axis, cell);
}

/* The width of a feature at a node, from the jump of the spline's third derivative there: that over
 * which it would change the field by its whole range. The fourth root makes a weak one
 * count too. */
static double feature_at(const struct spline *spline, size_t node, size_t k, size_t i)
{
    const size_t stride = spline->stride[k];
    if (!i || i + 1 == spline->axis[k].count ||
        (spline->usable && !(spline->usable[node] && spline->usable[node - stride])))
        return HUGE_VAL;
    const double width[] = {width_of(&spline->axis[k], i - 1), width_of(&spline->axis[k], i)};
    double jump = 0;
    for (size_t c = 0; c < spline->components; c++) {
        double third[2];
        for (size_t side = 0; side < 2; side++) {
            const double *a = spline_value(spline, node - stride + side * stride, c);
            const double *b = spline_value(spline, node + side * stride, c);
            const double w = width[side];
            third[side] = 6 * (a[1 << k] + b[1 << k] - 2 * (b[0] - a[0]) / w) / (w * w);
        }
        jump = larmor_max(jump, fabs(third[1] - third[0]));
    }
    return jump > 0 ? fmax(sqrt(sqrt(spline->range * (width[0] + width[1]) / 2 / jump)),
                           fmin(width[0], width[1]))
                    : HUGE_VAL;
}

/* A hole is at least two cells wide. */
static double narrowest_at(const struct spline *spline, size_t node, const size_t *index)
{
    double feature = (double)FLT_MAX;
    double cell = HUGE_VAL;
    bool is_hole = spline->usable && !spline->usable[node];
    for (size_t k = 0; k < spline->dimensions; k++) {
        const size_t i = index[k];
        is_hole &= i + 1 < spline->axis[k].count;
        cell = is_hole ? fmin(cell, width_of(&spline->axis[k], i)) : cell;
        feature = fmin(feature, feature_at(spline, node, k, i));
    }
    return is_hole ? cell : feature;
}

/* One pass along a line of cells. The gap between two is the width of those between, and the sum of
 * the gaps along the axes is at most `slant` times the distance. */
static void sweep(const struct axis *axis, double slant, float *line, size_t stride, bool up)
{
    const size_t cells = axis->count - 1;
    double beyond = (double)FLT_MAX;
    for (size_t n = 0; n < cells; n++) {
        const size_t cell = up ? n : cells - 1 - n;
        const double own = (double)line[cell * stride];
        line[cell * stride] = (float)-larmor_max(-own, -beyond);
        beyond = -larmor_max(-own, -beyond - width_of(axis, cell) / slant);
    }
}

bool extent_create(const larmor_setup *setup, const struct spline *spline, bool round,
                   struct extent *extent)
{
    float *clear = setup->allocate(setup, spline->nodes * sizeof *clear);
    *extent = (struct extent){spline, round, clear, HUGE_VAL};
    if (!clear)
        return false;
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        clear[node] = (float)narrowest_at(spline, node, index);
        extent->least = fmin(extent->least, (double)clear[node]);
    }
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        const size_t stride = spline->stride[k];
        extent->least = fmin(extent->least, (axis->high - axis->low) / 2);
        for (size_t slab = 0; slab < spline->nodes; slab += stride * axis->count)
            for (size_t n = 0; n < 2 * stride; n++)
                sweep(axis, sqrt((double)spline->dimensions), clear + slab + n / 2, stride, n % 2);
    }
    return true;
}

static size_t cell_of(const struct axis *axis, double x)
{
    const double cells = (double)(axis->count - 1);
    if (!axis->node)
        return (size_t)fmin(larmor_max(0, (x - axis->low) / (axis->high - axis->low) * cells),
                            cells - 1);
    size_t cell = 0;
    for (size_t span = axis->count - 1; span > 1; span -= span / 2)
        cell += axis->node[cell + span / 2] <= x ? span / 2 : 0;
    return cell;
}

/* From outside, a point may go up to the map, and then half-way through it. */
double extent_reach(const struct extent *extent, const double *at, const double *way, double length)
{
    const struct spline *spline = extent->spline;
    double beyond = 0;
    double halves = DBL_MIN; /* of the map, along the way */
    size_t node = 0;
    for (size_t k = 0; k < spline->dimensions; k++) {
        const struct axis *axis = &spline->axis[k];
        beyond = larmor_max(beyond, larmor_max(axis->low - at[k], at[k] - axis->high));
        halves = larmor_max(halves, 2 * fabs(way[k]) / (axis->high - axis->low));
        node += cell_of(axis, at[k]) * spline->stride[k];
    }
    const double within = (double)extent->clear[node] / length;
    return beyond > 0 ? beyond / length + fmin(within, 1 / halves) : within;
}

/* The axis of a round map is no face. */
void extent_face(const struct extent *extent, size_t count, const double *const *at, double *side)
{
    const struct spline *spline = extent->spline;
    for (size_t i = 0; i < count; i++) {
        bool beyond = false;
        bool lower = false;
        bool upper = false;
        for (size_t k = 0; k < spline->dimensions; k++) {
            const struct axis *axis = &spline->axis[k];
            const double below = (axis->low - at[k][i]) / width_of(axis, 0);
            const double above = (at[k][i] - axis->high) / width_of(axis, axis->count - 2);
            beyond |= below > SPLINE_EDGE || above > SPLINE_EDGE;
            lower |= below >= -SPLINE_EDGE && (k || !extent->round || axis->low > 0);
            upper |= above >= -SPLINE_EDGE;
        }
        side[i] = beyond ? 0 : upper ? 1 : -(double)lower;
    }
}
