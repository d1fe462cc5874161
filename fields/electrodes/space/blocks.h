/* The potential of tiles, which are evaluated in *blocks* of eight. A charge is stored as Q/(4 pi
 * eps0). */
#ifndef ELECTRODES_SPACE_BLOCKS_H
#define ELECTRODES_SPACE_BLOCKS_H

#include "tile.h"

#include <larmor/vectormath.h>

typedef double lanes[LARMOR_LANES];

struct lane_vectors {
    lanes x, y, z;
};

/* The last block is filled up with copies of its last tile. */
struct block {
    _Alignas(64) struct lane_vectors corner[4];
    struct lane_vectors outward[4], normal;
    lanes length[4], inverse_area;
    lanes skin;                  /* nearer to a tile's plane than this, E is taken at this height */
    struct lane_vectors node[4]; /* of Gauss's 2 x 2 rule, which is used far from the tile */
    lanes weight[4];
    larmor_vec3 center;
    /* From `center`: a bound on the tiles, and the distance from which Gauss's rule is used. */
    double radius, far;
};

struct blocks {
    const struct tile *tile;
    size_t tiles, count;
    struct block *block;
    larmor_isa isa;
};

/* `take` is the setup's `allocate` or `borrow`. `list` must live as long as that memory. */
bool blocks_create(const larmor_setup *setup, void *(*take)(const larmor_setup *, size_t),
                   const struct tile *list, size_t count, struct blocks *blocks);
/* The potential at a point of a unit charge on each tile. */
void blocks_row(const struct blocks *blocks, larmor_vec3 x, double *row);

LARMOR_INLINE larmor_vec3 lane_of(const struct lane_vectors *vectors, size_t j)
{
    return larmor_vec(vectors->x[j], vectors->y[j], vectors->z[j]);
}

/* The sum of weight/r over Gauss's four nodes, with one division. */
LARMOR_INLINE void block_from_afar(const struct block *block, larmor_vec3 x, double *potential)
{
    LARMOR_FOR_EACH (j, LARMOR_LANES) {
        const double r[] = {distance_between(lane_of(&block->node[0], j), x),
                            distance_between(lane_of(&block->node[1], j), x),
                            distance_between(lane_of(&block->node[2], j), x),
                            distance_between(lane_of(&block->node[3], j), x)};
        potential[j] = ((block->weight[0][j] * r[1] + block->weight[1][j] * r[0]) * (r[2] * r[3]) +
                        (block->weight[2][j] * r[3] + block->weight[3][j] * r[2]) * (r[0] * r[1])) /
                       ((r[0] * r[1]) * (r[2] * r[3]));
    }
}

/* The tangent of half a triangle's solid angle is y/x: A. van Oosterom and J. Strackee, IEEE Trans.
 * Biomed. Eng. 30 (1983). */
LARMOR_INLINE larmor_vec3 half_solid_angle(larmor_vec3 a, larmor_vec3 b, larmor_vec3 c, double ra,
                                           double rb, double rc)
{
    return larmor_vec(ra * rb * rc + ra * larmor_dot(b, c) + rb * larmor_dot(a, c) +
                          rc * larmor_dot(a, b),
                      larmor_dot(a, larmor_cross(b, c)), 0);
}

/* The integral of 1/r along a side from a to b, which is ln((ra + rb + length)/(ra + rb - length)).
 * Close to the side the denominator cancels, so there it comes from `off`, the point's offset from
 * the side's line. */
LARMOR_INLINE double along_side(larmor_vec3 a, larmor_vec3 b, double ra, double rb, double length,
                                larmor_vec3 off)
{
    const double dot = larmor_dot(a, b);
    const double wide = ra * rb + fabs(dot);
    const double narrow = length * length * (off.x * off.x + off.y * off.y);
    const double sum = ra + rb + length;
    return log((sum * sum * (dot < 0 ? wide : 1) + 1e-200) /
               (2 * (dot < 0 ? narrow : wide) + 1e-200));
}

/* The exact integral I of 1/r over each tile, and its gradient, over the tile's area. With R from
 * the point to a corner, n the normal, Omega the solid angle, m outward from each side, and L the
 * integral of 1/r along that side:
 *
 *     I = sum (m . R) L - (n . R) Omega      grad I = n Omega - sum m L
 *
 * On a side E is infinite, and a particle that starts there would be sensitive to the round-off of
 * its position. So within the skin, U is continued linearly. */
LARMOR_INLINE void block_exactly(const struct block *block, larmor_vec3 x, double *potential,
                                 struct lane_vectors *gradient)
{
    LARMOR_FOR_EACH (j, LARMOR_LANES) {
        const larmor_vec3 normal = lane_of(&block->normal, j);
        const double below = larmor_dot(normal, larmor_subtract(lane_of(&block->corner[0], j), x));
        const double height =
            below > 0 ? larmor_max(below, block->skin[j]) : -larmor_max(-below, block->skin[j]);
        const larmor_vec3 at = larmor_add_scaled(x, below - height, normal);
        const larmor_vec3 R[] = {larmor_subtract(lane_of(&block->corner[0], j), at),
                                 larmor_subtract(lane_of(&block->corner[1], j), at),
                                 larmor_subtract(lane_of(&block->corner[2], j), at),
                                 larmor_subtract(lane_of(&block->corner[3], j), at)};
        const double r[] = {larmor_norm(R[0]), larmor_norm(R[1]), larmor_norm(R[2]),
                            larmor_norm(R[3])};
        const larmor_vec3 a = half_solid_angle(R[0], R[1], R[2], r[0], r[1], r[2]);
        const larmor_vec3 b = half_solid_angle(R[0], R[2], R[3], r[0], r[2], r[3]);
        const double omega = 2 * atan2(a.x * b.y + a.y * b.x, a.x * b.x - a.y * b.y);
        larmor_vec3 slope = larmor_scale(omega, normal);
        double sum = -omega * below;
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            const larmor_vec3 outward = lane_of(&block->outward[k], j);
            const larmor_vec3 term = larmor_scale(
                along_side(R[k], R[(k + 1) % 4], r[k], r[(k + 1) % 4], block->length[k][j],
                           larmor_vec(larmor_dot(outward, R[k]), height, 0)),
                outward);
            sum += larmor_dot(term, R[k]);
            slope = larmor_subtract(slope, term);
        }
        potential[j] = sum * block->inverse_area[j];
        gradient->x[j] = slope.x * block->inverse_area[j];
        gradient->y[j] = slope.y * block->inverse_area[j];
        gradient->z[j] = slope.z * block->inverse_area[j];
    }
}

#endif
