/* Locates points among the cells of a spline, and marks those that are outside it. */
#include "places.h"

LARMOR_INLINE void place_in_cell(const struct axis *axis, size_t cell, double x,
                                 struct along *along, size_t i)
{
    along->cell[i] = (double)cell;
    along->width[i] = axis_width(axis, cell);
    along->fraction[i] = (x - axis_node(axis, cell)) / along->width[i];
}

LARMOR_INLINE void locate(const struct axis *axis, size_t count, const double *x,
                          struct along *along)
{
    const double cells = (double)(axis->count - 1);
    const double width = (axis->high - axis->low) / cells;
    const double inverse = 1 / width;
    const double low = axis->low;
    LARMOR_FOR_EACH (i, count) {
        const double u = (x[i] - low) * inverse;
        const double within = larmor_max(0, u); /* also for NaN */
        along->cell[i] = floor(within < cells - 1 ? within : cells - 1);
        along->fraction[i] = u - along->cell[i];
        along->width[i] = width;
    }
    for (size_t i = 0; axis->node && i < count; i++) {
        size_t cell = (size_t)along->cell[i];
        if (!(axis->node[cell] <= x[i] && x[i] < axis->node[cell + 1])) {
            cell = 0;
            for (size_t span = axis->count - 1; span > 1; span -= span / 2)
                cell += axis->node[cell + span / 2] <= x[i] ? span / 2 : 0;
        }
        place_in_cell(axis, cell, x[i], along, i);
    }
}

/* A point on the face of an unusable cell may belong to a usable neighbour. */
static bool move_to_neighbour(const struct spline *spline, const struct spline_query *query,
                              struct places *places, size_t i)
{
    for (size_t moved = 1; moved < (size_t)1 << spline->dimensions; moved++) {
        size_t cell[3];
        size_t node = 0;
        bool touches = true;
        for (size_t k = 0; k < spline->dimensions; k++) {
            const double s = places->along[k].fraction[i];
            cell[k] = (size_t)places->along[k].cell[i];
            if (moved >> k & 1) {
                touches &= s < SPLINE_EDGE
                               ? cell[k] > 0
                               : s > 1 - SPLINE_EDGE && cell[k] + 2 < spline->axis[k].count;
                cell[k] = s < SPLINE_EDGE ? cell[k] - 1 : cell[k] + 1;
            }
            node += cell[k] * spline->stride[k];
        }
        if (touches && spline->usable[node]) {
            for (size_t k = 0; k < spline->dimensions; k++)
                place_in_cell(&spline->axis[k], cell[k], query->at[k][i], &places->along[k], i);
            places->node[i] = (double)node;
            return true;
        }
    }
    return false;
}

LARMOR_KERNEL(find_places,
              (const struct spline *spline, const struct spline_query *query,
               struct places *places),
              (spline, query, places))
{
    const size_t count = query->count;
    larmor_marks *marks = query->marks;
    double *node = places->node;
    LARMOR_FOR_EACH (i, count)
        node[i] = 0;
    for (size_t k = 0; k < spline->dimensions; k++) {
        struct along *along = &places->along[k];
        const double stride = (double)spline->stride[k];
        const double middle = 0.5 + (spline->margin[k][1] - spline->margin[k][0]) / 2;
        const double half = 0.5 + SPLINE_EDGE + (spline->margin[k][1] + spline->margin[k][0]) / 2;
        locate(&spline->axis[k], count, query->at[k], along);
        LARMOR_FOR_EACH (i, count) {
            node[i] += stride * along->cell[i];
            marks[i] |= fabs(along->fraction[i] - middle) <= half ? 0 : LARMOR_MARK_OUTSIDE;
        }
    }
    for (size_t i = 0; spline->usable && i < count; i++)
        if (!spline->usable[node_at(places, i)] && !move_to_neighbour(spline, query, places, i))
            marks[i] |= LARMOR_MARK_OUTSIDE;
}

void spline_find_places(larmor_isa isa, const struct spline *spline,
                        const struct spline_query *query, struct places *places)
{
    find_places(isa, spline, query, places);
}

LARMOR_KERNEL(test_bounds,
              (const struct spline *spline, const struct spline_query *query, double *beyond),
              (spline, query, beyond))
{
    double lanes[LARMOR_LANES] = {0};
    for (size_t k = 0; k < spline->dimensions; k++) {
        const double low = spline->axis[k].low;
        const double high = spline->axis[k].high;
        const double *x = query->at[k];
        LARMOR_FOR_EACH (i, query->count)
            lanes[i_lane] = ((x[i] >= low) & (x[i] <= high)) ? lanes[i_lane] : 1;
    }
    *beyond = larmor_largest(lanes);
}

bool spline_surely_holds(larmor_isa isa, const struct spline *spline,
                         const struct spline_query *query)
{
    double beyond = 1;
    if (!spline->usable)
        test_bounds(isa, spline, query, &beyond);
    return beyond == 0;
}
