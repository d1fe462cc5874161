/* Evaluates a compact spline. The coefficients of a cell along the first axis are contiguous, so
 * for each point whole lines of them are summed over the other two axes. The sum along the first
 * axis comes last, in a vector loop over the points. */
#include "bspline.h"
#include "quads.h"

enum {
    MOST_QUADS = 3 * MOST_TAPS / 4 /* in one line of a cell's coefficients */
};

/* The value and slope of each of a cell's B-splines along one axis, at each point. */
struct weights {
    _Alignas(larmor_scalars) double value[MOST_TAPS][PIECE], slope[MOST_TAPS][PIECE];
};

/* A piece of the batch. */
struct piece {
    struct weights along[3];
    /* The summed lines: for the value, and for its derivatives along the second and third axes. */
    double lines[3][4 * MOST_QUADS][PIECE];
    size_t first, count;
};

/* Always passed as constants, so that the compiler specializes the loops. */
struct shape {
    size_t degree, components;
    bool with_slopes;
};

/* The recurrence of bspline.c, for equal spacing. */
LARMOR_INLINE void weigh_evenly(size_t degree, double s, double inverse_width,
                                struct weights *weights, size_t i)
{
    double value[MOST_TAPS] = {1};
#pragma GCC unroll 8
    for (size_t p = 1; p <= degree; p++) {
        double before = 0;
#pragma GCC unroll 8
        for (size_t j = 0; j <= p; j++) {
            const double share = j < p ? value[j] * (1 / (double)p) : 0;
            const double falling = ((double)(j + 1) - s) * share;
            const double rising = (s + (double)(p - j)) * before;
            value[j] = !j ? falling : j == p ? rising : rising + falling;
            if (p == degree) {
                weights->value[j][i] = value[j];
                weights->slope[j][i] = (double)p * inverse_width * (before - share);
            }
            before = share;
        }
    }
}

__attribute__((noinline)) static void weigh_unevenly(const struct spline *spline, size_t k,
                                                     const struct along *along, struct piece *piece)
{
    const struct knots knots = {spline->axis[k], spline->degree, spline->periodic[k]};
    for (size_t i = 0, n = piece->first; i < piece->count; i++, n++) {
        double value[MOST_TAPS];
        double slope[MOST_TAPS];
        bspline_weights(&knots, (size_t)along->cell[n], along->fraction[n], value, slope);
        for (size_t j = 0; j <= spline->degree; j++) {
            piece->along[k].value[j][i] = value[j];
            piece->along[k].slope[j][i] = slope[j] / along->width[n];
        }
    }
}

/* Along an axis that the spline lacks, the first B-spline is 1 and the step is 0. */
LARMOR_INLINE void weigh(size_t degree, const struct spline *spline, const struct places *places,
                         struct piece *piece)
{
    for (size_t k = 0; k < 3; k++) {
        const struct along *along = &places->along[k];
        struct weights *weights = &piece->along[k];
        if (k >= spline->dimensions) {
            for (size_t j = 0; j <= (k < 2 ? degree : 0); j++) {
                LARMOR_FOR_EACH (i, piece->count) {
                    weights->value[j][i] = !j;
                    weights->slope[j][i] = 0;
                }
            }
        } else if (spline->axis[k].node) {
            weigh_unevenly(spline, k, along, piece);
        } else {
            const double inverse = 1 / along->width[0];
            const double *s = along->fraction + piece->first;
            LARMOR_FOR_EACH (i, piece->count)
                weigh_evenly(degree, s[i], inverse, weights, i);
        }
    }
}

LARMOR_INLINE size_t quads_in_line(struct shape shape)
{
    return ((shape.degree + 1) * shape.components + 3) / 4;
}

/* Sums one point's coefficients over the second and third axes. The three resulting lines go to
 * out[...][...][i % 4], ready to be transposed with those of three more points. */
LARMOR_INLINE void sum_lines(struct shape shape, const struct spline *spline, const double *cell,
                             const struct piece *piece, size_t i, quad (*out)[MOST_QUADS][4])
{
    const size_t quads = quads_in_line(shape);
    const struct weights *y = &piece->along[1];
    const struct weights *z = &piece->along[2];
    quad sum[3][MOST_QUADS] = {{{0}}};
    for (size_t k = 0; k <= (spline->dimensions > 2 ? shape.degree : 0); k++) {
        quad layer[2][MOST_QUADS] = {{{0}}};
#pragma GCC unroll 8
        for (size_t j = 0; j <= shape.degree; j++) {
            const unaligned_quad *line =
                (const unaligned_quad *)(cell + k * spline->step[2] + j * spline->step[1]);
#pragma GCC unroll 8
            for (size_t q = 0; q < quads; q++) {
                layer[0][q] += y->value[j][i] * line[q];
                layer[1][q] += y->slope[j][i] * line[q];
            }
        }
#pragma GCC unroll 8
        for (size_t q = 0; q < quads; q++) {
            sum[0][q] += z->value[k][i] * layer[0][q];
            sum[1][q] += z->value[k][i] * layer[1][q];
            sum[2][q] += z->slope[k][i] * layer[0][q];
        }
    }
    const size_t wanted = (shape.with_slopes ? 3 : 1) * quads;
#pragma GCC unroll 18
    for (size_t n = 0; n < wanted; n++)
        out[n / quads][n % quads][i % 4] = sum[n / quads][n % quads];
}

LARMOR_INLINE void fetch_lines(struct shape shape, const struct spline *spline,
                               const struct places *places, struct piece *piece)
{
    _Alignas(larmor_scalars) double offset[PIECE] = {0};
    for (size_t k = 0; k < spline->dimensions; k++) {
        const double *cell = places->along[k].cell + piece->first;
        const double step = (double)spline->step[k];
        LARMOR_FOR_EACH (i, piece->count)
            offset[i] += step * cell[i];
    }
    quad lines[3][MOST_QUADS][4];
    for (size_t i = 0; i < piece->count; i++) {
        sum_lines(shape, spline, spline->data + (int64_t)offset[i], piece, i, lines);
        for (size_t n = 0; i % 4 == 3 && n < (shape.with_slopes ? 3 : 1); n++)
            for (size_t q = 0; q < quads_in_line(shape); q++)
                quads_transpose(lines[n][q], &piece->lines[n][4 * q], i - 3);
    }
}

/* The sum along the first axis. `lines` points to the first coefficient of one component. */
LARMOR_INLINE void sum_along(struct shape shape, const struct piece *piece, double (*weight)[PIECE],
                             double (*lines)[PIECE], double *out)
{
    out += piece->first;
    LARMOR_FOR_EACH (i, piece->count) {
        double sum = weight[0][i] * lines[0][i];
#pragma GCC unroll 8
        for (size_t j = 1; j <= shape.degree; j++)
            sum += weight[j][i] * lines[j * shape.components][i];
        out[i] = sum;
    }
}

LARMOR_INLINE void sum_piece(struct shape shape, const struct spline *spline,
                             const struct spline_query *query, const struct places *places,
                             struct piece *piece)
{
    struct weights *x = &piece->along[0];
    fetch_lines(shape, spline, places, piece);
    for (size_t c = 0; c < shape.components; c++) {
        sum_along(shape, piece, x->value, &piece->lines[0][c], query->value[c]);
        for (size_t k = 0; shape.with_slopes && k < spline->dimensions; k++)
            sum_along(shape, piece, k ? x->value : x->slope, &piece->lines[k][c],
                      query->gradient[c][k]);
    }
}

LARMOR_INLINE void sum_degree(size_t degree, const struct spline *spline,
                              const struct spline_query *query, const struct places *places,
                              struct piece *piece)
{
    weigh(degree, spline, places, piece);
    if (spline->components == 1 && query->gradient[0][0])
        sum_piece((struct shape){degree, 1, true}, spline, query, places, piece);
    else if (spline->components == 1)
        sum_piece((struct shape){degree, 1, false}, spline, query, places, piece);
    else if (query->gradient[0][0])
        sum_piece((struct shape){degree, 3, true}, spline, query, places, piece);
    else
        sum_piece((struct shape){degree, 3, false}, spline, query, places, piece);
}

LARMOR_KERNEL(sum_batch,
              (const struct spline *whole, const struct spline_query *query,
               const struct places *places),
              (whole, query, places))
{
    const struct spline spline = *whole; /* a copy, so that no store can alias it */
    struct piece piece;
    for (piece.first = 0; piece.first < query->count; piece.first += PIECE) {
        piece.count = query->count - piece.first < PIECE ? query->count - piece.first : PIECE;
        if (spline.degree == 3)
            sum_degree(3, &spline, query, places, &piece);
        else if (spline.degree == 5)
            sum_degree(5, &spline, query, places, &piece);
        else
            sum_degree(SPLINE_HIGHEST, &spline, query, places, &piece);
    }
}

void bspline_sum(larmor_isa isa, const struct spline *spline, const struct spline_query *query,
                 const struct places *places)
{
    sum_batch(isa, spline, query, places);
}
