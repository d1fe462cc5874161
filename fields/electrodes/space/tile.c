/* The geometry of one tile. */
#include "tile.h"

static larmor_vec3 between(larmor_vec3 a, larmor_vec3 b, double share)
{
    return share == 1 ? b : larmor_add_scaled(a, share, larmor_subtract(b, a));
}

larmor_vec3 tile_at(const struct tile *tile, double u, double v)
{
    const larmor_vec3 *corner = tile->corner;
    return between(between(corner[0], corner[1], u), between(corner[3], corner[2], u), v);
}

larmor_vec3 tile_area(const struct tile *tile)
{
    const larmor_vec3 *corner = tile->corner;
    return larmor_scale(0.5, larmor_cross(larmor_subtract(corner[2], corner[0]),
                                          larmor_subtract(corner[3], corner[1])));
}

larmor_vec3 tile_normal(const struct tile *tile)
{
    const larmor_vec3 area = tile_area(tile);
    return larmor_scale(1 / larmor_norm(area), area);
}

double tile_density(const struct tile *tile, double u, double v)
{
    return larmor_norm(larmor_cross(larmor_subtract(tile_at(tile, 1, v), tile_at(tile, 0, v)),
                                    larmor_subtract(tile_at(tile, u, 1), tile_at(tile, u, 0))));
}

/* The density is linear in u and in v. */
larmor_vec3 tile_middle(const struct tile *tile)
{
    const double mean = tile_density(tile, 0.5, 0.5);
    return larmor_vec(0.5 + (tile_density(tile, 1, 0.5) / mean - 1) / 6,
                      0.5 + (tile_density(tile, 0.5, 1) / mean - 1) / 6, 0);
}

double tile_width(const struct tile *tile, size_t direction)
{
    return direction ? distance_between(tile_at(tile, 0.5, 0), tile_at(tile, 0.5, 1))
                     : distance_between(tile_at(tile, 0, 0.5), tile_at(tile, 1, 0.5));
}

double tile_radius(const struct tile *tile)
{
    double radius = 0;
    for (size_t k = 0; k < 4; k++)
        radius = larmor_max(radius, distance_between(tile->corner[k], tile_at(tile, 0.5, 0.5)));
    return radius;
}

larmor_vec3 tile_offset(const struct tile *tile, larmor_vec3 x)
{
    const larmor_vec3 normal = tile_normal(tile);
    larmor_vec3 least = larmor_subtract(x, *tile->corner);
    bool above = true;
    for (size_t k = 0; k < 4; k++) {
        const larmor_vec3 side = larmor_subtract(tile->corner[(k + 1) % 4], tile->corner[k]);
        const larmor_vec3 off = larmor_subtract(x, tile->corner[k]);
        const double share =
            larmor_max(0, larmor_dot(off, side) / (larmor_dot(side, side) + 1e-300));
        const larmor_vec3 gap = larmor_add_scaled(off, share < 1 ? -share : -1, side);
        above &= larmor_dot(larmor_cross(side, off), normal) >= 0;
        least = larmor_pick(larmor_dot(gap, gap) < larmor_dot(least, least), gap, least);
    }
    return above ? larmor_scale(larmor_dot(least, normal), normal) : least;
}

void tile_flip(struct tile *tile)
{
    const struct tile old = *tile;
    for (size_t k = 0; k < 4; k++) {
        tile->corner[k] = old.corner[k ^ 1];
        tile->sharp[k] = old.sharp[(4 - k) % 4];
    }
}

size_t tile_cut(const struct tile *tile, size_t direction, struct tile *pieces)
{
    static const double cuts[][4] = {{0, 0.5, 1}, {0, 0.2, 1}, {0, 0.8, 1}, {0, 0.12, 0.88, 1}};
    const size_t low = direction ? 0 : 3;
    const size_t high = direction ? 2 : 1;
    const size_t which = (tile->sharp[low] != 0 ? 1U : 0U) + (tile->sharp[high] != 0 ? 2U : 0U);
    const size_t count = which == 3 ? 3 : 2;
    const struct tile whole = *tile;
    for (size_t n = 0; n < count; n++) {
        pieces[n] = whole;
        for (size_t k = 0; k < 4; k++) {
            const size_t u = k == 1 || k == 2;
            const size_t v = k >= 2;
            pieces[n].corner[k] = tile_at(&whole, direction ? (double)u : cuts[which][n + u],
                                          direction ? cuts[which][n + v] : (double)v);
        }
        pieces[n].sharp[low] *= n == 0;
        pieces[n].sharp[high] *= n + 1 == count;
    }
    return count;
}
