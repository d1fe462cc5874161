/* Evaluates the table, and inverts it by Newton's method, for blocks of LARMOR_LANES points. Since
 * phi is known, the sum along phi is made once. That leaves each point a *patch* of coefficients in
 * rho and theta, on which the iteration is cheap. */
#include "places.h"

#include "../shared/constants.h"

#include <larmor/vectormath.h>

#define LEAST_RHO 1e-5
#define LONGEST_STEP 0.3
#define STRETCH                                                                                    \
    0.05 /* of a cell: so far beyond its end, its polynomial is still the spline to 1e-12 */
#define SURELY_NEAREST                                                                             \
    0.02 /* a step outward that is this short began at the nearest part of the boundary */
#define CONVERGED 1e-5 /* the step after one of this length would be about 1e-10 */

enum {
    ROW = SPAN * COMPONENTS,
    ORDERS = 3, /* a value and two derivatives */
    MOST_STEPS = 24
};

typedef double lanes[LARMOR_LANES] __attribute__((aligned(64)));
typedef double node __attribute__((vector_size(COMPONENTS * sizeof(double)), may_alias));

struct block {
    lanes weight[3][ORDERS][SPAN];
    lanes cell[3];
    lanes held[3]; /* the cell for which each lane's patch was summed */
    lanes searching;
    _Alignas(64) double patch[LARMOR_LANES][ORDERS][SPAN][ROW];
};

/* 120 times the three quintic B-splines whose centres lie beyond a point at the fraction u of its
 * cell, or their derivatives of this order. The other three follow by symmetry. */
LARMOR_INLINE larmor_vec3 half_of_weights(double u, size_t order)
{
    const double square = u * u;
    if (order == 0)
        return larmor_vec(26 + u * (50 + u * (20 + u * (-20 + u * (-20 + 10 * u)))),
                          1 + u * (5 + u * (10 + u * (10 + u * (5 - 5 * u)))), square * square * u);
    if (order == 1)
        return larmor_vec(50 + u * (40 + u * (-60 + u * (-80 + 50 * u))),
                          5 + u * (20 + u * (30 + u * (20 - 25 * u))), 5 * square * square);
    return larmor_vec(40 + u * (-120 + u * (-240 + 200 * u)), 20 + u * (60 + u * (60 - 100 * u)),
                      20 * square * u);
}

/* Finds each lane's cell along an axis, and its weights. `at` is in cells, and a NaN is put in the
 * first cell. */
LARMOR_INLINE void weigh(const struct table *table, size_t axis, size_t orders, const double *at,
                         struct block *block)
{
    const double last = (double)table->cells[axis] - 1;
    double scale = 1.0 / 120;
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        const double held = block->held[axis][i];
        const double own = -larmor_max(-last, -floor(larmor_max(0, at[i])));
        block->cell[axis][i] = fabs(at[i] - held - 0.5) < 0.5 + STRETCH ? held : own;
    }
#pragma GCC unroll 3
    for (size_t order = 0; order < orders; order++) {
        lanes *weight = block->weight[axis][order];
        const double mirrored = order == 1 ? -scale : scale;
        LARMOR_FOR_EACH (i, LARMOR_LANES) {
            const double u = at[i] - block->cell[axis][i];
            const larmor_vec3 above = larmor_scale(scale, half_of_weights(u, order));
            const larmor_vec3 below = larmor_scale(mirrored, half_of_weights(1 - u, order));
            weight[0][i] = below.z;
            weight[1][i] = below.y;
            weight[2][i] = below.x;
            weight[3][i] = above.x;
            weight[4][i] = above.y;
            weight[5][i] = above.z;
        }
        scale *= table->per_unit[axis];
    }
}

LARMOR_INLINE size_t orders_for(enum detail detail)
{
    return detail == SECOND ? 3 : detail == FIRST ? 2 : 1;
}

LARMOR_INLINE void open_block(const struct table *table, enum detail detail, const double *phi,
                              struct block *block)
{
    const double period = table->period;
    const double per_unit = table->per_unit[PHI];
    lanes at;
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        at[i] = (phi[i] - period * floor(phi[i] / period)) * per_unit;
        block->held[RHO][i] = block->held[THETA][i] = block->held[PHI][i] = -2;
    }
    weigh(table, PHI, orders_for(detail), at, block);
}

LARMOR_INLINE void weigh_in_plane(const struct table *table, size_t orders, struct places *places,
                                  size_t first, struct block *block)
{
    const double per_unit[] = {table->per_unit[RHO], table->per_unit[THETA]};
    const double *a = places->a + first;
    const double *b = places->b + first;
    double *rho = places->rho + first;
    double *theta = places->theta + first;
    lanes at[2];
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        rho[i] = larmor_max(LEAST_RHO, sqrt(a[i] * a[i] + b[i] * b[i]));
        theta[i] = atan2(b[i], a[i] + 1e-100);
        at[RHO][i] = rho[i] * per_unit[RHO];
        at[THETA][i] = (theta[i] + (theta[i] < 0 ? 2 * PI : 0)) * per_unit[THETA];
    }
    weigh(table, RHO, orders, at[RHO], block);
    weigh(table, THETA, orders, at[THETA], block);
}

/* One lane's weights, copied so that no store can alias them. */
struct weights {
    double of[SPAN];
};

LARMOR_INLINE struct weights weights_of(const struct block *block, size_t axis, size_t order,
                                        size_t lane)
{
    const lanes *w = block->weight[axis][order];
    return (struct weights){
        {w[0][lane], w[1][lane], w[2][lane], w[3][lane], w[4][lane], w[5][lane]}};
}

/* The weighted sum of SPAN numbers or nodes, a stride apart. */
#define MIX(w, row, stride)                                                                        \
    (((w).of[0] * (row)[0] + (w).of[1] * (row)[stride] +                                           \
      (w).of[2] * (row)[2 * (size_t)(stride)]) +                                                   \
     ((w).of[3] * (row)[3 * (size_t)(stride)] + (w).of[4] * (row)[4 * (size_t)(stride)] +          \
      (w).of[5] * (row)[5 * (size_t)(stride)]))

LARMOR_INLINE void fetch_patch(const struct table *table, size_t orders, size_t lane,
                               struct block *block)
{
    if (block->held[RHO][lane] == block->cell[RHO][lane] &&
        block->held[THETA][lane] == block->cell[THETA][lane])
        return;
    const size_t stride = table->stride[PHI];
    const double *row = table->node;
    for (size_t axis = 0; axis < 3; axis++)
        row += (size_t)(int64_t)block->cell[axis][lane] * table->stride[axis];
    struct weights weights[ORDERS];
    for (size_t order = 0; order < orders; order++)
        weights[order] = weights_of(block, PHI, order, lane);
    for (size_t j = 0, next = table->stride[RHO]; j < SPAN; j++, row += next) {
        LARMOR_FOR_EACH (k, ROW) {
            const double column[] = {row[k],
                                     row[k + stride],
                                     row[k + 2 * stride],
                                     row[k + 3 * stride],
                                     row[k + 4 * stride],
                                     row[k + 5 * stride]};
#pragma GCC unroll 3
            for (size_t order = 0; order < orders; order++)
                block->patch[lane][order][j][k] = MIX(weights[order], column, 1);
        }
    }
    block->held[RHO][lane] = block->cell[RHO][lane];
    block->held[THETA][lane] = block->cell[THETA][lane];
}

/* Each derivative's orders in rho, theta and phi. */
static const size_t orders_of[DERIVATIVES][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                                 {2, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 2, 0},
                                                 {0, 1, 1}, {0, 0, 2}};

LARMOR_INLINE void read_patch(enum detail detail, size_t components, struct block *block,
                              size_t lane, struct places *places, size_t i)
{
    _Alignas(64) double line[DERIVATIVES][ROW];
#pragma GCC unroll 10
    for (size_t d = 0; d <= detail; d++) {
        const size_t *order = orders_of[d];
        /* The sum along rho is shared by the derivatives that differ only in their order
         * in theta. */
        const size_t own = !order[THETA] ? d : order[RHO] ? BY_R : order[PHI] ? BY_P : VALUE;
        const struct weights radial = weights_of(block, RHO, order[RHO], lane);
        const struct weights poloidal = weights_of(block, THETA, order[THETA], lane);
        LARMOR_FOR_EACH (k, own == d ? ROW : 0)
            line[d][k] = MIX(radial, (const double *)block->patch[lane][order[PHI]] + k, ROW);
        const node sum = MIX(poloidal, (const node *)line[own], 1);
#pragma GCC unroll 4
        for (size_t c = 0; c < components; c++)
            if (c < IOTA || d <= BY_R)
                places->of[c][d][i] = sum[c];
    }
}

LARMOR_INLINE void map_block(const struct table *table, enum detail detail, struct places *places,
                             size_t first, struct block *block)
{
    weigh_in_plane(table, detail == SECOND ? 3 : 2, places, first, block);
    for (size_t lane = 0; lane < LARMOR_LANES; lane++) {
        fetch_patch(table, orders_for(detail), lane, block);
        read_patch(detail, COMPONENTS, block, lane, places, first + lane);
    }
}

/* One step of Newton's method in each lane that is still searching. A step that passes rho = 1 is
 * cut back to the boundary. From there, a step that points mostly outward shows that the point is
 * outside. */
LARMOR_INLINE void take_steps(struct places *places, size_t first, size_t steps,
                              struct block *block)
{
    const double nan = (double)NAN;
    const double late = steps >= 2 ? 1 : 0;
    double *a = places->a + first;
    double *b = places->b + first;
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        const larmor_vec3 old = {a[i], b[i], 0};
        const larmor_vec3 step = larmor_subtract(
            places_step(places, first + i, places->r[first + i], places->z[first + i]), old);
        const double length = larmor_norm(step);
        const larmor_vec3 next =
            larmor_add_scaled(old, LONGEST_STEP / larmor_max(LONGEST_STEP, length), step);
        const double rho = larmor_norm(next);
        const bool outward =
            (places->rho[first + i] > 1 - 1e-12) & (late * larmor_dot(step, old) > 0.7 * length);
        const bool lost = !(length < HUGE_VAL);
        const bool outside = lost | ((rho > 1) & (outward | (length < CONVERGED)));
        const larmor_vec3 kept = larmor_scale(outside ? nan : 1 / larmor_max(1, rho), next);
        const bool searching = block->searching[i] > 0;
        a[i] = searching ? kept.x : old.x;
        b[i] = searching ? ((outside & (length < SURELY_NEAREST)) ? 0 : kept.y) : old.y;
        block->searching[i] = (searching & !outside & (length >= CONVERGED)) ? 1 : 0;
    }
}

LARMOR_INLINE void search_block(const struct table *table, enum detail detail,
                                struct places *places, size_t first, struct block *block)
{
    double *a = places->a + first;
    double *b = places->b + first;
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        const double scale = 1 / sqrt(larmor_max(1, a[i] * a[i] + b[i] * b[i]));
        const bool guessed = a[i] * a[i] >= 0;
        a[i] *= guessed ? scale : 1;
        b[i] *= guessed ? scale : 1;
        block->searching[i] = guessed ? 1 : 0;
    }
    for (size_t steps = 0; larmor_largest(block->searching) > 0 && steps < MOST_STEPS; steps++) {
        weigh_in_plane(table, 2, places, first, block);
        for (size_t lane = 0; lane < LARMOR_LANES; lane++) {
            if (!(block->searching[lane] > 0))
                continue;
            fetch_patch(table, orders_for(detail), lane, block);
            read_patch(IN_PLANE, LAMBDA, block, lane, places, first + lane);
        }
        take_steps(places, first, steps, block);
    }
    LARMOR_FOR_EACH (i, LARMOR_LANES) {
        a[i] = block->searching[i] > 0 ? (double)NAN : a[i];
        b[i] = block->searching[i] > 0 ? (double)NAN : b[i];
    }
}

LARMOR_INLINE void visit_blocks(const struct table *table, enum detail detail, bool search,
                                struct places *places)
{
    struct block block;
    for (size_t first = 0; first < places->count; first += LARMOR_LANES) {
        open_block(table, detail, places->phi + first, &block);
        if (search)
            search_block(table, detail, places, first, &block);
        map_block(table, detail, places, first, &block);
    }
}

LARMOR_KERNEL(visit,
              (const struct table *table, enum detail detail, bool search, struct places *places),
              (table, detail, search, places))
{
    if (detail == SECOND)
        visit_blocks(table, SECOND, search, places);
    else if (detail == FIRST)
        visit_blocks(table, FIRST, search, places);
    else
        visit_blocks(table, IN_PLANE, search, places);
}

void places_map_ring(larmor_isa isa, const struct table *table, double rho, double phi,
                     struct places *places)
{
    const double turn[] = {cos(2 * PI / LARMOR_BATCH), sin(2 * PI / LARMOR_BATCH)};
    places->count = LARMOR_BATCH;
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        places->a[i] = i ? turn[0] * places->a[i - 1] - turn[1] * places->b[i - 1] : rho;
        places->b[i] = i ? turn[1] * places->a[i - 1] + turn[0] * places->b[i - 1] : 0;
        places->phi[i] = phi;
    }
    visit(isa, table, IN_PLANE, false, places);
}

/* In a thin section the guess can be on the wrong side, or missing. So a doubtful point counts as
 * outside only if a search from the nearest point of the boundary confirms it. */
static void search_from_boundary(larmor_isa isa, const struct table *table, enum detail detail,
                                 struct places *places, size_t i)
{
    struct places own;
    size_t nearest = 0;
    double least = HUGE_VAL;
    places_map_ring(isa, table, 1, places->phi[i], &own);
    for (size_t n = 0; n < LARMOR_BATCH; n++) {
        const larmor_vec3 off = {own.of[R][VALUE][n] - places->r[i],
                                 own.of[Z][VALUE][n] - places->z[i], 0};
        nearest = larmor_dot(off, off) < least ? n : nearest;
        least = fmin(least, larmor_dot(off, off));
    }
    own.count = LARMOR_LANES;
    const double guess[] = {own.a[nearest], own.b[nearest]};
    for (size_t n = 0; n < LARMOR_LANES; n++) {
        own.r[n] = places->r[i];
        own.z[n] = places->z[i];
        own.a[n] = guess[0];
        own.b[n] = guess[1];
    }
    visit(isa, table, detail, true, &own);
    places->a[i] = *own.a;
    places->b[i] = *own.b;
    places->rho[i] = *own.rho;
    places->theta[i] = *own.theta;
    for (size_t c = 0; c < COMPONENTS; c++)
        for (size_t d = 0; d <= (c == IOTA ? BY_R : (size_t)detail); d++)
            places->of[c][d][i] = *own.of[c][d];
}

void places_find(larmor_isa isa, const struct table *table, enum detail detail,
                 struct places *places)
{
    visit(isa, table, detail, true, places);
    for (size_t i = 0; i < places->count; i++)
        if (isnan(places->b[i]))
            search_from_boundary(isa, table, detail, places, i);
}
