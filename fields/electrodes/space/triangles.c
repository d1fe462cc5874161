/* Makes tiles from a mesh. A CAD program cuts a flat strip into two long triangles. They are joined
 * again, so that the strip can be graded toward its ends. */
#include "triangles.h"

#include <stdlib.h>

#define FLAT 1e-4 /* the sine of the largest bend that is only a file's rounding */

/* Side k of a triangle has the number 3 times its index, plus k. */
struct side {
    larmor_vec3 end[2]; /* sorted by compare_points */
    size_t number;
};

struct surface {
    const struct geometry *geometry;
    const larmor_part *part;
    /* For each side, the same side of the adjacent triangle; SIZE_MAX unless exactly two
     * share it. */
    size_t *twin;
};

static size_t after(size_t side)
{
    return side - side % 3 + (side + 1) % 3;
}

static larmor_vec3 start_of(const struct surface *surface, size_t side)
{
    return geometry_scale(surface->geometry, larmor_vec_of(surface->part->corners + 3 * side));
}

static int compare_points(larmor_vec3 a, larmor_vec3 b)
{
    const double gap = a.x != b.x ? a.x - b.x : a.y != b.y ? a.y - b.y : a.z - b.z;
    return (gap > 0) - (gap < 0);
}

static int compare_sides(const void *first, const void *second)
{
    const struct side *a = first;
    const struct side *b = second;
    const int order = compare_points(a->end[0], b->end[0]);
    return order ? order : compare_points(a->end[1], b->end[1]);
}

static void find_twins(const struct surface *surface, struct side *side)
{
    const size_t count = 3 * surface->part->count;
    for (size_t n = 0; n < count; n++) {
        const larmor_vec3 end[] = {start_of(surface, n), start_of(surface, after(n))};
        const bool swapped = compare_points(end[0], end[1]) > 0;
        side[n] = (struct side){{end[swapped], end[!swapped]}, n};
        surface->twin[n] = SIZE_MAX;
    }
    qsort(side, count, sizeof *side, compare_sides);
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && compare_sides(&side[first], &side[end]) == 0)
            end++;
        for (size_t k = 0; end - first == 2 && k < 2; k++)
            surface->twin[side[first + k].number] = side[first + 1 - k].number;
    }
}

static larmor_vec3 along(const struct surface *surface, size_t side)
{
    return larmor_subtract(start_of(surface, after(side)), start_of(surface, side));
}

/* The unit vector from a side into its triangle. */
static larmor_vec3 inward(const struct surface *surface, size_t side)
{
    const larmor_vec3 own = along(surface, side);
    const larmor_vec3 in = larmor_cross(larmor_cross(own, along(surface, after(side))), own);
    return larmor_scale(1 / larmor_norm(in), in);
}

static bool is_sharp(const struct surface *surface, size_t side)
{
    const size_t twin = surface->twin[side];
    return twin == SIZE_MAX ||
           larmor_dot(inward(surface, side), inward(surface, twin)) > -RIDGE_COSINE;
}

/* The longest side of the triangle that `side` belongs to, or for a sign of -1 its shortest. */
static size_t extreme_side(const struct surface *surface, size_t side, double sign)
{
    size_t best = side - side % 3;
    for (size_t other = best + 1; other % 3; other++)
        if (sign * larmor_norm(along(surface, other)) > sign * larmor_norm(along(surface, best)))
            best = other;
    return best;
}

static bool join(const struct surface *surface, size_t side, struct tile *tile)
{
    const size_t twin = surface->twin[side];
    if (twin == SIZE_MAX || extreme_side(surface, twin, 1) != twin ||
        larmor_norm(larmor_add(inward(surface, side), inward(surface, twin))) > FLAT)
        return false;
    const bool agree = compare_points(start_of(surface, side), start_of(surface, twin)) != 0;
    const size_t sides[] = {after(side), after(after(side)),
                            agree ? after(twin) : after(after(twin)),
                            agree ? after(after(twin)) : after(twin)};
    tile->corner[0] = start_of(surface, sides[0]);
    tile->corner[1] = start_of(surface, sides[1]);
    tile->corner[2] = start_of(surface, side);
    tile->corner[3] = start_of(surface, after(after(twin)));
    for (size_t k = 0; k < 4; k++)
        tile->sharp[k] = is_sharp(surface, sides[k]);
    const larmor_vec3 normal = tile_normal(tile);
    const larmor_vec3 middle = tile_at(tile, 0.5, 0.5);
    for (size_t k = 0; k < 4; k++)
        tile->corner[k] = larmor_add_scaled(
            tile->corner[k], larmor_dot(larmor_subtract(middle, tile->corner[k]), normal), normal);
    return true;
}

/* Two triangles that share their longest sides make a convex tile. */
bool triangles_add(const struct geometry *geometry, size_t part, struct tile *tiles, size_t *count)
{
    const larmor_setup *setup = geometry->setup;
    const size_t sides = 3 * geometry->part[part]->count;
    const struct surface surface = {geometry, geometry->part[part],
                                    setup->borrow(setup, sides * sizeof(size_t))};
    struct side *list = setup->borrow(setup, sides * sizeof *list);
    bool *taken = setup->borrow(setup, sides / 3 * sizeof *taken);
    if (!surface.twin || !list || !taken)
        return false;
    find_twins(&surface, list);
    for (size_t n = 0; n < sides; n += 3) {
        if (taken[n / 3])
            continue;
        const size_t longest = extreme_side(&surface, n, 1);
        const size_t base = extreme_side(&surface, n, -1);
        const larmor_vec3 tip = start_of(&surface, after(after(base)));
        struct tile *tile = &tiles[(*count)++];
        *tile = (struct tile){(double)part,
                              {start_of(&surface, base), start_of(&surface, after(base)), tip, tip},
                              .sharp = {is_sharp(&surface, base), is_sharp(&surface, after(base)),
                                        0, is_sharp(&surface, after(after(base)))}};
        if (surface.twin[longest] > longest && join(&surface, longest, tile))
            taken[surface.twin[longest] / 3] = true;
    }
    return true;
}
