/* Evaluates a spline in Hermite's form. In two or three dimensions, each point's coefficients are
 * first gathered into a bicubic patch of 16 numbers, with any third axis already summed. The
 * patches are then summed in a vector loop over the points. */
#include "hermite.h"
#include "quads.h"

#include <string.h>

/* Hermite's basis: the weights of the value and of the slope at each end of a cell. */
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

/* Loads the four numbers of one corner of a patch. In three dimensions `third` has the weights that
 * sum the third axis; in two it is NULL. */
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
                               size_t first, size_t count, size_t component, bool is_3d,
                               bool by_third, patches patch)
{
    const struct along *z = &places->along[2];
    for (size_t i = 0; i < count; i += 4) {
        const double *data[4];
        struct basis third[4];
        for (size_t k = 0, n = first + i; k < 4; k++, n++) {
            data[k] = spline_value(spline, node_at(places, n), component);
            if (is_3d)
                third[k] = by_third ? basis_slope(z->fraction[n], 1 / z->width[n])
                                    : basis_at(z->fraction[n], z->width[n]);
        }
#pragma GCC unroll 4
        for (size_t corner = 0; corner < 4; corner++) {
            quad q[4];
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; k++)
                fetch(spline, data[k], corner, is_3d ? &third[k] : NULL, &q[k]);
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

/* Sums one component over a piece of the batch. With `by_third`, it gives the derivative along the
 * third axis in place of the value. */
LARMOR_INLINE void sum_piece(const struct spline *spline, const struct places *places, size_t first,
                             size_t count, size_t component, bool by_third, double *value,
                             double *const *gradient)
{
    const struct along *along = places->along;
    patches patch;
    if (spline->dimensions == 2)
        fetch_piece(spline, places, first, count, component, false, false, patch);
    else
        fetch_piece(spline, places, first, count, component, true, by_third, patch);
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
    const struct spline copy = *spline; /* a copy, so that no store can alias it */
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

/* Sets totals[k] to the sum of the four elements of q[k]. */
LARMOR_INLINE void add_across(const quad *q, quad *totals)
{
    const quad low =
        (quad){q[0][0], q[1][0], q[0][2], q[1][2]} + (quad){q[0][1], q[1][1], q[0][3], q[1][3]};
    const quad high =
        (quad){q[2][0], q[3][0], q[2][2], q[3][2]} + (quad){q[2][1], q[3][1], q[2][3], q[3][3]};
    *totals = (quad){low[0], low[1], high[0], high[1]} + (quad){low[2], low[3], high[2], high[3]};
}

/* Adds one corner's contribution to the value and the three derivatives. Each sum is kept as a quad
 * of four partial sums. */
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

/* The weights of each corner's four numbers: for the value, and for the derivatives along the first
 * two axes. */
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

/* A vector in three dimensions, perhaps with its derivatives. The time goes mostly to waiting for
 * memory, so each point reads its cell only once, and prefetches the cell of a later point. */
LARMOR_INLINE void sum_cells(const struct spline *spline, const struct spline_query *whole,
                             const struct places *places, bool with_slopes)
{
    enum {
        NODE = 3 * 2, /* in quads */
        AHEAD = 5
    };
    const struct spline_query query = *whole;
    const quad *data = (const quad *)spline->data;
    const size_t line = spline->stride[1] * NODE;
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
                const size_t offset = corner % 2 * NODE + corner / 2 * line + 2 * c;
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

void hermite_sum(larmor_isa isa, const struct spline *spline, const struct spline_query *query,
                 const struct places *places)
{
    if (spline->dimensions == 1)
        sum_line(isa, spline, query, places);
    else if (spline->dimensions == 3 && spline->components == 3)
        sum_vectors(isa, spline, query, places);
    else
        sum_patches(isa, spline, query, places);
}
