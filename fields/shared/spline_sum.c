/* Finds the cells of a spline, and sums its Hermite form. Both run over the batch. Between them,
 * each point's coefficients are fetched into a patch of 16, after a third axis has been summed
 * away. */
#include "bspline.h"
#include "quads.h"

#include <string.h>

LARMOR_INLINE size_t node_at(const struct places *places, size_t i)
{
    return (size_t)(int64_t)
        places->node[i]; /* one instruction, where an unsigned cast is several */
}

/* What multiplies the value and the slope at each end of a cell. */
struct basis {
    double value0, slope0, value1, slope1;
};

LARMOR_INLINE struct basis basis_at(double s, double width)
{
    const double rise = s * s * (3 - 2 * s);
    return (struct basis){1 - rise, width * s * (1 - s) * (1 - s), rise, width * s * s * (s - 1)};
}

LARMOR_INLINE struct basis basis_slope(double s, double inverse_width)
{
    const double rise = 6 * s * (1 - s) * inverse_width;
    return (struct basis){-rise, (1 - s) * (1 - 3 * s), rise, s * (3 * s - 2)};
}

LARMOR_INLINE double combine(struct basis b, double value0, double slope0, double value1,
                             double slope1)
{
    return b.value0 * value0 + b.slope0 * slope0 + b.value1 * value1 + b.slope1 * slope1;
}

LARMOR_INLINE void place_in_cell(const struct axis *axis, size_t cell, double x,
                                 struct along *along, size_t i)
{
    along->cell[i] = (double)cell;
    along->width[i] = axis_node(axis, cell + 1) - axis_node(axis, cell);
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

/* Whether no point can get a mark, which mostly shows without finding any cell. */
static bool surely_holds_all(larmor_isa isa, const struct spline *spline,
                             const struct spline_query *query)
{
    double beyond = 1;
    if (!spline->usable)
        test_bounds(isa, spline, query, &beyond);
    return beyond == 0;
}

LARMOR_KERNEL(sum_line,
              (const struct spline *spline, const struct spline_query *query,
               const struct places *places),
              (spline, query, places))
{
    const struct along *along = &places->along[0];
    const size_t next = 2 * spline->components;
    for (size_t c = 0; c < spline->components; c++) {
        _Alignas(larmor_scalars) double patch[LARMOR_BATCH][4];
        double *value = query->value[c];
        for (size_t i = 0; i < query->count; i++) {
            const double *data = spline->data + node_at(places, i) * next + 2 * c;
            memcpy(patch[i], data, 2 * sizeof(double));
            memcpy(patch[i] + 2, data + next, 2 * sizeof(double));
        }
        LARMOR_FOR_EACH (i, query->count)
            value[i] = combine(basis_at(along->fraction[i], along->width[i]), patch[i][0],
                               patch[i][1], patch[i][2], patch[i][3]);
        double *slope = query->gradient[c][0];
        LARMOR_FOR_EACH (i, slope ? query->count : 0)
            slope[i] = combine(basis_slope(along->fraction[i], 1 / along->width[i]), patch[i][0],
                               patch[i][1], patch[i][2], patch[i][3]);
    }
}

/* For each corner, x fastest: f, df/dx, df/dy, d2f/dxdy. */
typedef double patches[16][PIECE] __attribute__((aligned(64)));

/* `third` is for three dimensions, and holds the weights along the third axis. */
LARMOR_INLINE void fetch(const struct spline *spline, const double *data, size_t corner,
                         const struct basis *third, quad *out)
{
    const size_t size = spline->components << spline->dimensions;
    const quad *near = (const quad *)(data + (corner % 2 + corner / 2 * spline->stride[1]) * size);
    const quad *far = near + spline->stride[2] * size / 4;
    if (third)
        *out = third->value0 * near[0] + third->slope0 * near[1] + third->value1 * far[0] +
               third->slope1 * far[1];
    else
        *out = near[0];
}

LARMOR_INLINE void fetch_piece(const struct spline *spline, const struct places *places,
                               size_t first, size_t count, size_t component, bool solid,
                               bool across, patches patch)
{
    const struct along *z = &places->along[2];
    for (size_t i = 0; i < count; i += 4) {
        const double *data[4];
        struct basis third[4];
        for (size_t k = 0, n = first + i; k < 4; k++, n++) {
            data[k] = spline_value(spline, node_at(places, n), component);
            if (solid)
                third[k] = across ? basis_slope(z->fraction[n], 1 / z->width[n])
                                  : basis_at(z->fraction[n], z->width[n]);
        }
#pragma GCC unroll 4
        for (size_t corner = 0; corner < 4; corner++) {
            quad q[4];
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; k++)
                fetch(spline, data[k], corner, solid ? &third[k] : NULL, &q[k]);
            quads_transpose(q, &patch[4 * corner], i);
        }
    }
}

LARMOR_INLINE double sum_patch(patches p, size_t i, struct basis x, struct basis y)
{
    return combine(y, combine(x, p[0][i], p[1][i], p[4][i], p[5][i]),
                   combine(x, p[2][i], p[3][i], p[6][i], p[7][i]),
                   combine(x, p[8][i], p[9][i], p[12][i], p[13][i]),
                   combine(x, p[10][i], p[11][i], p[14][i], p[15][i]));
}

/* Sums one component over a piece of the batch. With `across`, it gives the derivative along the
 * third axis in place of the value. */
LARMOR_INLINE void sum_piece(const struct spline *spline, const struct places *places, size_t first,
                             size_t count, size_t component, bool across, double *value,
                             double *const *gradient)
{
    const struct along *along = places->along;
    patches patch;
    if (spline->dimensions == 2)
        fetch_piece(spline, places, first, count, component, false, false, patch);
    else
        fetch_piece(spline, places, first, count, component, true, across, patch);
    const double *sx = along[0].fraction + first;
    const double *sy = along[1].fraction + first;
    const double *wx = along[0].width + first;
    const double *wy = along[1].width + first;
    if (!gradient) {
        LARMOR_FOR_EACH (i, count)
            value[first + i] = sum_patch(patch, i, basis_at(sx[i], wx[i]), basis_at(sy[i], wy[i]));
        return;
    }
    double *by_x = gradient[0] + first;
    double *by_y = gradient[1] + first;
    LARMOR_FOR_EACH (i, count) {
        const double inverse = 1 / (wx[i] * wy[i]);
        const struct basis x = basis_at(sx[i], wx[i]);
        const struct basis y = basis_at(sy[i], wy[i]);
        value[first + i] = sum_patch(patch, i, x, y);
        by_x[i] = sum_patch(patch, i, basis_slope(sx[i], inverse * wy[i]), y);
        by_y[i] = sum_patch(patch, i, x, basis_slope(sy[i], inverse * wx[i]));
    }
}

LARMOR_KERNEL(sum_patches,
              (const struct spline *spline, const struct spline_query *query,
               const struct places *places),
              (spline, query, places))
{
    const struct spline copy = *spline; /* which no store can then alias */
    for (size_t first = 0; first < query->count; first += PIECE) {
        const size_t count = query->count - first < PIECE ? query->count - first : PIECE;
        for (size_t c = 0; c < spline->components; c++) {
            double *const *gradient = query->gradient[c][0] ? query->gradient[c] : NULL;
            sum_piece(&copy, places, first, count, c, false, query->value[c], gradient);
            if (gradient && spline->dimensions == 3)
                sum_piece(&copy, places, first, count, c, true, gradient[2], NULL);
        }
    }
}

struct bases {
    larmor_scalars value0, slope0, value1, slope1;
};

LARMOR_INLINE void put_basis(struct bases *bases, size_t i, struct basis b)
{
    bases->value0[i] = b.value0;
    bases->slope0[i] = b.slope0;
    bases->value1[i] = b.value1;
    bases->slope1[i] = b.slope1;
}

LARMOR_INLINE struct basis get_basis(const struct bases *bases, size_t i)
{
    return (struct basis){bases->value0[i], bases->slope0[i], bases->value1[i], bases->slope1[i]};
}

/* Sets each of four totals to the sum of a quad's terms. */
LARMOR_INLINE void add_across(const quad *q, quad *totals)
{
    const quad low =
        (quad){q[0][0], q[1][0], q[0][2], q[1][2]} + (quad){q[0][1], q[1][1], q[0][3], q[1][3]};
    const quad high =
        (quad){q[2][0], q[3][0], q[2][2], q[3][2]} + (quad){q[2][1], q[3][1], q[2][3], q[3][3]};
    *totals = (quad){low[0], low[1], high[0], high[1]} + (quad){low[2], low[3], high[2], high[3]};
}

/* Adds, for one corner of a patch, the value and the three derivatives, each as four terms. */
LARMOR_INLINE void add_corner(const quad *near, const quad *far, const struct basis *third,
                              const quad *weights, quad *sums)
{
    quad along[2];
    for (size_t k = 0; k < 2; k++)
        along[k] = third[k].value0 * near[0] + third[k].slope0 * near[1] +
                   third[k].value1 * far[0] + third[k].slope1 * far[1];
    for (size_t k = 0; k < 3; k++)
        sums[k] += along[0] * weights[k];
    sums[3] += along[1] * weights[0];
}

/* For each corner of a patch: what multiplies its four numbers for the value, and for the
 * derivatives along the first two axes. */
LARMOR_INLINE void weigh_corners(const struct basis *x, const struct basis *y, quad (*weights)[3])
{
    quad of_x[2][2];
    quad of_y[2][2];
    for (size_t k = 0; k < 2; k++) {
        of_x[k][0] = (quad){x[k].value0, x[k].slope0, x[k].value0, x[k].slope0};
        of_x[k][1] = (quad){x[k].value1, x[k].slope1, x[k].value1, x[k].slope1};
        of_y[k][0] = (quad){y[k].value0, y[k].value0, y[k].slope0, y[k].slope0};
        of_y[k][1] = (quad){y[k].value1, y[k].value1, y[k].slope1, y[k].slope1};
    }
    for (size_t corner = 0; corner < 4; corner++)
        for (size_t k = 0; k < 3; k++)
            weights[corner][k] = of_x[k == 1][corner % 2] * of_y[k == 2][corner / 2];
}

/* A vector in three dimensions, perhaps with all its derivatives. That is mostly waiting for
 * memory, so each point reads its cell once, and asks for that of a later point meanwhile. */
LARMOR_INLINE void sum_cells(const struct spline *spline, const struct spline_query *whole,
                             const struct places *places, bool with_slopes)
{
    enum {
        NODE = 3 * 2, /* in quads */
        AHEAD = 5
    };
    const struct spline_query query = *whole;
    const quad *data = (const quad *)spline->data;
    const size_t row = spline->stride[1] * NODE;
    const size_t layer = spline->stride[2] * NODE;
    struct bases bases[3][2];
    for (size_t k = 0; k < 3; k++) {
        const struct along *along = &places->along[k];
        LARMOR_FOR_EACH (i, query.count) {
            /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): there are three axes */
            put_basis(&bases[k][0], i, basis_at(along->fraction[i], along->width[i]));
            if (with_slopes)
                put_basis(&bases[k][1], i, basis_slope(along->fraction[i], 1 / along->width[i]));
        }
    }
    for (size_t i = 0; i < query.count; i++) {
        const quad *later = data + node_at(places, i + AHEAD < query.count ? i + AHEAD : i) * NODE;
        quad weights[4][3];
        struct basis own[3][2];
        for (size_t n = 0; n < 6; n++)
            own[n / 2][n % 2] = get_basis(&bases[n / 2][with_slopes ? n % 2 : 0], i);
        weigh_corners(own[0], own[1], weights);
        for (size_t c = 0; c < 3; c++) {
            quad sums[4] = {{0}, {0}, {0}, {0}};
            for (size_t corner = 0; corner < 4; corner++) {
                const size_t offset = corner % 2 * NODE + corner / 2 * row + 2 * c;
                const quad *near = data + node_at(places, i) * NODE + offset;
                __builtin_prefetch(later + offset);
                __builtin_prefetch(later + offset + layer);
                add_corner(near, near + layer, own[2], weights[corner], sums);
            }
            quad totals = {(sums[0][0] + sums[0][1]) + (sums[0][2] + sums[0][3])};
            if (with_slopes)
                add_across(sums, &totals);
            for (size_t k = 0; k < (with_slopes ? 4U : 1U); k++)
                (k ? query.gradient[c][k - 1] : query.value[c])[i] = totals[k];
        }
    }
}

LARMOR_KERNEL(sum_vectors,
              (const struct spline *spline, const struct spline_query *query,
               const struct places *places),
              (spline, query, places))
{
    if (query->gradient[0][0])
        sum_cells(spline, query, places, true);
    else
        sum_cells(spline, query, places, false);
}

void spline_ask_for_gradient(struct spline_query *query, const size_t *axes, size_t dimensions,
                             size_t component, double *const *gradient)
{
    for (size_t k = 0, along = 0; k < 3; k++) {
        if (along < dimensions && axes[along] == k)
            query->gradient[component][along++] = gradient[k];
        else
            memset(gradient[k], 0, query->count * sizeof(double));
    }
}

void spline_ask_for_slopes(struct spline_query *query, const size_t *axes, size_t dimensions,
                           larmor_vectors *slopes)
{
    double *const gradients[3][3] = {{slopes[0].x, slopes[1].x, slopes[2].x},
                                     {slopes[0].y, slopes[1].y, slopes[2].y},
                                     {slopes[0].z, slopes[1].z, slopes[2].z}};
    for (size_t c = 0; c < 3; c++)
        spline_ask_for_gradient(query, axes, dimensions, c, gradients[c]);
}

LARMOR_KERNEL(wrap, (const struct axis *whole, size_t count, const double *x, double *within),
              (whole, count, x, within))
{
    const struct axis axis = *whole;
    LARMOR_FOR_EACH (i, count)
        within[i] = axis_wrap(&axis, x[i]);
}

static void evaluate(larmor_isa isa, const struct spline *spline, const struct spline_query *query)
{
    struct places places;
    if (!query->value[0] && surely_holds_all(isa, spline, query))
        return;
    find_places(isa, spline, query, &places);
    if (query->value[0] && spline->compact)
        bspline_sum(isa, spline, query, &places);
    else if (query->value[0] && spline->dimensions == 1)
        sum_line(isa, spline, query, &places);
    else if (query->value[0] && spline->dimensions == 3 && spline->components == 3)
        sum_vectors(isa, spline, query, &places);
    else if (query->value[0])
        sum_patches(isa, spline, query, &places);
}

static void evaluate_wrapped(larmor_isa isa, const struct spline *spline, struct spline_query query)
{
    larmor_scalars within[3];
    for (size_t k = 0; k < spline->dimensions; k++) {
        if (spline->periodic[k]) {
            wrap(isa, &spline->axis[k], query.count, query.at[k], within[k]);
            query.at[k] = within[k];
        }
    }
    evaluate(isa, spline, &query);
}

void spline_evaluate(larmor_isa isa, const struct spline *spline, const struct spline_query *query)
{
    if (spline->periodic[0] || spline->periodic[1] || spline->periodic[2])
        evaluate_wrapped(isa, spline, *query);
    else
        evaluate(isa, spline, query);
}
