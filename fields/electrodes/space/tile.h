/* A *tile* is a flat, convex piece of a surface, with four corners and a uniform charge density. */
#ifndef ELECTRODES_SPACE_TILE_H
#define ELECTRODES_SPACE_TILE_H

#include "../edge.h"

#define RIDGE_COSINE 0.9 /* a bend of the surface whose cosine is below this is a sharp ridge */

/* Every member is a double, so that a solution's block can hold it. Lengths are scaled. Side k goes
 * from corner k to the next; u runs along side 0, and v along side 1. A triangle has two equal
 * corners. */
struct tile {
    double part;
    larmor_vec3 corner[4];
    double sharp[4]; /* 1 for a side on a rim or a ridge, and else 0 */
    double sheet; /* 1 if it has free space on both sides, and 0 if only where its normal points */
    double slack; /* how far the true surface may be from it */
};

larmor_vec3 tile_at(const struct tile *tile, double u, double v);
/* The vector along its normal whose length is its area. */
larmor_vec3 tile_area(const struct tile *tile);
larmor_vec3 tile_normal(const struct tile *tile);
/* The area per unit of u and v: the Jacobian of tile_at. */
double tile_density(const struct tile *tile, double u, double v);
/* The u and v of its centroid, as x and y. */
larmor_vec3 tile_middle(const struct tile *tile);
/* Its width along u for a direction of 0, or along v for 1. */
double tile_width(const struct tile *tile, size_t direction);
double tile_radius(const struct tile *tile);
/* The vector to x from the nearest point of the tile. */
larmor_vec3 tile_offset(const struct tile *tile, larmor_vec3 x);

static inline double tile_distance(const struct tile *tile, larmor_vec3 x)
{
    return larmor_norm(tile_offset(tile, x));
}

void tile_flip(struct tile *tile);
/* Cuts it across u for a direction of 0, or across v for 1. The pieces are narrower toward a sharp
 * side. Returns how many there are, up to three. */
size_t tile_cut(const struct tile *tile, size_t direction, struct tile *pieces);

#endif
