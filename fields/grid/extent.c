#include "extent.h"

#include <float.h>

static double width_of(const struct axis *axis, size_t cell)
{
    return axis_node(axis, cell + 1) - axis_node(axis, cell);
}

/* One pass along a line of cells. The gap to a hole is the width of the cells between. */
static void sweep(const struct axis *axis, float *line, size_t stride, bool up)
{
    const size_t cells = axis->count - 1;
    double gap = (double)FLT_MAX;
    for (size_t n = 0; n < cells; n++) {
        const size_t cell = up ? n : cells - 1 - n;
        const double own = (double)line[cell * stride];
        line[cell * stride] = (float)fmin(own, gap);
        gap = fmin(own, gap + width_of(axis, cell));
    }
}

/* The sum of the gaps along the axes, to the nearest hole, is found one axis at a time. The second
 * pass takes the first one's values for holes of its own, which can only make the sum smaller. */
bool extent_create(const larmor_setup *setup, const struct spline *spline, struct extent *extent)
{
    *extent = (struct extent){spline, NULL};
    if (!spline->usable)
        return true;
    float *clear = extent->clear = setup->allocate(setup, spline->nodes * sizeof *clear);
    if (!clear)
        return false;
    for (size_t node = 0; node < spline->nodes; node++) {
        bool is_cell = true;
        for (size_t k = 0; k < spline->dimensions; k++)
            is_cell &= node / spline->stride[k] % spline->axis[k].count + 1 < spline->axis[k].count;
        clear[node] = is_cell && !spline->usable[node] ? 0 : FLT_MAX;
    }
    for (size_t k = 0; k < spline->dimensions; k++) {
        for (size_t node = 0; node < spline->nodes; node++) {
            if (node / spline->stride[k] % spline->axis[k].count == 0) {
                sweep(&spline->axis[k], clear + node, spline->stride[k], true);
                sweep(&spline->axis[k], clear + node, spline->stride[k], false);
            }
        }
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

/* A point may go up to the nearest thing, and then half-way through it: a hole is at least two
 * cells thick. */
void extent_reach(const struct extent *extent, size_t count, const double *const *at,
                  const double *const *direction, double *distance)
{
    const struct spline *spline = extent->spline;
    for (size_t i = 0; i < count; i++) {
        double beyond = 0;
        double pace = DBL_MIN; /* in thicknesses, for each length gone */
        size_t node = 0;
        for (size_t k = 0; k < spline->dimensions; k++) {
            const struct axis *axis = &spline->axis[k];
            const size_t cell = extent->clear ? cell_of(axis, at[k][i]) : 0;
            const double thickness =
                extent->clear ? width_of(axis, cell) : (axis->high - axis->low) / 2;
            beyond = larmor_max(beyond, larmor_max(axis->low - at[k][i], at[k][i] - axis->high));
            pace = larmor_max(pace, fabs(direction[k][i]) / thickness);
            node += cell * spline->stride[k];
        }
        const double within = extent->clear
                                  ? (double)extent->clear[node] / sqrt((double)spline->dimensions)
                                  : HUGE_VAL;
        distance[i] = (beyond > 0 ? beyond : within) + 1 / pace;
    }
}

/* The axis of a map in (r, z) is no face. */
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
            lower |= below >= -SPLINE_EDGE && (k || spline->dimensions == 3 || axis->low > 0);
            upper |= above >= -SPLINE_EDGE;
        }
        side[i] = beyond ? 0 : upper ? 1 : -(double)lower;
    }
}
