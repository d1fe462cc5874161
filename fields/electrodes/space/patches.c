/* A cube starts from its parent's polynomial, and adds the blocks that were near the parent but are
 * far from itself. So each cube costs about the same, however many tiles there are. */
#include "patches.h"

#include <stdlib.h>

#define NEAR 2.7 /* half sides from a cube's centre; beyond, a polynomial is good to about 1e-6 */
/* A cube is a leaf once its half side is below this times the mean radius of the tiles near it. */
#define FINEST 0.5

enum {
    FEW_BLOCKS = 16
};

struct patch {
    struct cell cell;
    larmor_vec3 center;
    double inverse; /* 1 over its half side */
    bool faceted;   /* it may reach behind the facets of a curved surface */
    size_t count;   /* of the blocks that are near */
    uint32_t *near;
    _Alignas(64) double term[]; /* by drive */
};

static size_t tiles_in(const struct blocks *blocks, size_t k)
{
    const size_t left = blocks->tiles - k * LARMOR_LANES;
    return left < LARMOR_LANES ? left : LARMOR_LANES;
}

struct sorting {
    uint32_t *near, *far;
    size_t near_count, far_count;
    double radii; /* the sum of the radii of the tiles that are near */
    size_t tiles;
    bool faceted;
};

static void sort_block(const struct blocks *blocks, uint32_t k, const struct cell_box *box,
                       struct sorting *sorting)
{
    const struct block *block = &blocks->block[k];
    const size_t before = sorting->tiles;
    const bool clear =
        distance_between(box->center, block->center) > block->radius + NEAR * box->half;
    for (size_t j = 0; !clear && j < tiles_in(blocks, k); j++) {
        const struct tile *tile = &blocks->tile[k * LARMOR_LANES + j];
        const double distance = tile_distance(tile, box->center) - 2 * tile->slack;
        if (distance > NEAR * box->half)
            continue;
        sorting->tiles++;
        sorting->radii += tile_radius(tile);
        sorting->faceted |= tile->slack > 0 && distance < sqrt(3) * box->half;
    }
    if (sorting->tiles > before)
        sorting->near[sorting->near_count++] = k;
    else
        sorting->far[sorting->far_count++] = k;
}

static const double *charges_of(const struct space_patches *patches, size_t drive, size_t block)
{
    return patches->charge + (drive * patches->blocks.count + block) * LARMOR_LANES;
}

/* Samples the far potential at the cube's Chebyshev nodes. `sums` is work space, with one element
 * for each drive. */
LARMOR_KERNEL(sample,
              (const struct space_patches *patches, const struct patch *parent,
               const struct sorting *sorting, struct patch *patch, lanes *sums),
              (patches, parent, sorting, patch, sums))
{
    const struct sources *sources = patches->sources;
    const double *node = sources->chebyshev.node;
    const double half = 1 / patch->inverse;
    for (size_t n = 0; n < CUBE_TERMS; n++) {
        const larmor_vec3 x = larmor_add_scaled(
            patch->center, half,
            larmor_vec(node[n / SQUARE_TERMS], node[n / TERMS % TERMS], node[n % TERMS]));
        memset(sums, 0, sources->drives * sizeof *sums);
        for (size_t k = 0; k < sorting->far_count; k++) {
            const struct block *block = &patches->blocks.block[sorting->far[k]];
            struct lane_vectors ignored;
            lanes potential;
            if (distance_between(patch->center, block->center) > block->far + half)
                block_from_afar(block, x, potential);
            else
                block_exactly(block, x, potential, &ignored);
            for (size_t d = 0; d < sources->drives; d++) {
                const double *charge = charges_of(patches, d, sorting->far[k]);
                LARMOR_FOR_EACH (j, LARMOR_LANES)
                    sums[d][j] += charge[j] * potential[j];
            }
        }
        for (size_t d = 0; d < sources->drives; d++) {
            larmor_vec3 ignored;
            double sum = parent ? chebyshev_cube(parent->term + d * CUBE_TERMS,
                                                 larmor_scale(parent->inverse,
                                                              larmor_subtract(x, parent->center)),
                                                 &ignored)
                                : sources->charge[d * (sources->charges + 1) + sources->charges];
            for (size_t j = 0; j < LARMOR_LANES; j++)
                sum += sums[d][j];
            patch->term[d * CUBE_TERMS + n] = sum;
        }
    }
}

static struct patch *make_patch(const struct space_patches *patches, const struct patch *parent,
                                const struct cell_box *box, const struct sorting *sorting,
                                lanes *sums)
{
    const struct sources *sources = patches->sources;
    const size_t terms = sources->drives * CUBE_TERMS;
    const bool leaf = box->last || !sorting->tiles ||
                      box->half * (double)sorting->tiles <
                          FINEST * sorting->radii / (sorting->near_count > FEW_BLOCKS ? 4 : 1);
    struct patch *patch = tree_allocate(
        sizeof *patch + terms * sizeof(double) + sorting->near_count * sizeof(uint32_t), leaf);
    if (!patch)
        return NULL;
    patch->center = box->center;
    patch->inverse = 1 / box->half;
    patch->faceted = sorting->faceted;
    patch->count = sorting->near_count;
    patch->near = memcpy(patch->term + terms, sorting->near, patch->count * sizeof(uint32_t));
    sample(sources->isa, patches, parent, sorting, patch, sums);
    for (size_t d = 0; d < sources->drives; d++)
        (void)chebyshev_fit(&sources->chebyshev, CUBE_TERMS, patch->term + d * CUBE_TERMS);
    return patch;
}

static struct cell *make_cell(const void *data, const struct cell *above,
                              const struct cell_box *box)
{
    const struct space_patches *patches = data;
    const struct patch *parent = (const struct patch *)above;
    const size_t count = parent ? parent->count : patches->blocks.count;
    uint32_t *lists = malloc(2 * count * sizeof *lists);
    lanes *sums = malloc(patches->sources->drives * sizeof *sums);
    struct patch *patch = NULL;
    if (lists && sums) {
        struct sorting sorting = {lists, lists + count, .tiles = 0};
        for (size_t k = 0; k < count; k++)
            sort_block(&patches->blocks, parent ? parent->near[k] : (uint32_t)k, box, &sorting);
        patch = make_patch(patches, parent, box, &sorting, sums);
    }
    free(lists);
    free(sums);
    return (struct cell *)patch;
}

bool space_patches_create(const larmor_setup *setup, const struct sources *sources,
                          const struct solution *solution, struct tree *tree,
                          struct space_patches *patches)
{
    struct tile *list = setup->allocate(setup, solution->elements * sizeof *list);
    *patches = (struct space_patches){sources, .tree = tree};
    tree_prepare(tree, true, false, make_cell, patches);
    if (!list || !blocks_create(setup, setup->allocate,
                                memcpy(list, solution->element, solution->elements * sizeof *list),
                                solution->elements, &patches->blocks))
        return false;
    patches->charge =
        setup->allocate(setup, sources->drives * patches->blocks.count * sizeof(lanes));
    for (size_t d = 0; patches->charge && d < sources->drives; d++)
        memcpy(patches->charge + d * patches->blocks.count * LARMOR_LANES,
               sources->charge + d * (sources->charges + 1), sources->charges * sizeof(double));
    return patches->charge;
}

/* The nearest facet of a curved surface that is within `reach` times its slack of the point, or
 * NULL. */
static const struct tile *find_facet(const struct space_patches *patches, const struct patch *patch,
                                     larmor_vec3 x, double reach)
{
    const struct tile *nearest = NULL;
    double least = HUGE_VAL;
    for (size_t k = 0; patch && patch->faceted && k < patch->count; k++) {
        const struct block *block = &patches->blocks.block[patch->near[k]];
        if (distance_between(x, block->center) - block->radius > least)
            continue;
        for (size_t j = 0; j < tiles_in(&patches->blocks, patch->near[k]); j++) {
            const struct tile *tile = &patches->blocks.tile[patch->near[k] * LARMOR_LANES + j];
            const double height =
                larmor_dot(larmor_subtract(x, *tile->corner), lane_of(&block->normal, j));
            const double distance =
                fabs(height) < fmin(least, reach * tile->slack) ? tile_distance(tile, x) : HUGE_VAL;
            if (distance < fmin(least, reach * tile->slack)) {
                nearest = tile;
                least = distance;
            }
        }
    }
    return nearest;
}

bool space_patches_near_facets(const struct space_patches *patches, larmor_vec3 x)
{
    return find_facet(patches, (const struct patch *)tree_find(patches->tree, x), x, 2);
}

LARMOR_KERNEL(sum_at,
              (const struct space_patches *patches, const struct patch *patch, larmor_vec3 x,
               const larmor_scalars *drive, size_t i, double *U, larmor_vec3 *gradient),
              (patches, patch, x, drive, i, U, gradient))
{
    const size_t drives = patches->sources->drives;
    lanes sums[4] = {{0}};
    *U = 0;
    *gradient = larmor_vec(0, 0, 0);
    for (size_t d = 0; d < drives; d++) {
        larmor_vec3 slope;
        *U +=
            drive[d][i] *
            chebyshev_cube(patch->term + d * CUBE_TERMS,
                           larmor_scale(patch->inverse, larmor_subtract(x, patch->center)), &slope);
        *gradient = larmor_add_scaled(*gradient, drive[d][i] * patch->inverse, slope);
    }
    for (size_t k = 0; k < patch->count; k++) {
        struct lane_vectors slope;
        lanes potential;
        block_exactly(&patches->blocks.block[patch->near[k]], x, potential, &slope);
        for (size_t d = 0; d < drives; d++) {
            const double *charge = charges_of(patches, d, patch->near[k]);
            LARMOR_FOR_EACH (j, LARMOR_LANES) {
                sums[0][j] += drive[d][i] * charge[j] * slope.x[j];
                sums[1][j] += drive[d][i] * charge[j] * slope.y[j];
                sums[2][j] += drive[d][i] * charge[j] * slope.z[j];
                sums[3][j] += drive[d][i] * charge[j] * potential[j];
            }
        }
    }
    for (size_t j = 0; patch->count && j < LARMOR_LANES; j++) {
        *gradient = larmor_add(*gradient, larmor_vec(sums[0][j], sums[1][j], sums[2][j]));
        *U += sums[3][j];
    }
}

/* U and its gradient at a scaled point. The true free space reaches behind the facets of a curved
 * solid, where their charges give no field. So there U is continued with the slope that it has in
 * front, which is 4 pi times the charge density. */
static double evaluate(const struct space_patches *patches, larmor_vec3 x,
                       const larmor_scalars *drive, size_t i, larmor_vec3 *gradient)
{
    const struct patch *patch = (const struct patch *)tree_find(patches->tree, x);
    const struct tile *facet = find_facet(patches, patch, x, 1);
    double U = (double)NAN;
    *gradient = larmor_vec(U, U, U);
    if (patch)
        sum_at(patches->sources->isa, patches, patch, x, drive, i, &U, gradient);
    if (!facet || facet->sheet != 0)
        return U;
    const larmor_vec3 off = tile_offset(facet, x);
    if (!(larmor_dot(off, tile_area(facet)) < 0))
        return U;
    double slope = 0;
    for (size_t d = 0; d < patches->sources->drives; d++)
        slope += 4 * LARMOR_PI * drive[d][i] *
                 charges_of(patches, d, 0)[facet - patches->blocks.tile] /
                 larmor_norm(tile_area(facet));
    *gradient = larmor_add_scaled(*gradient, slope / larmor_norm(off), off);
    return U + slope * larmor_norm(off);
}

/* A batch is padded with copies of its first point, which need not be evaluated again. */
void space_patches_evaluate(const struct space_patches *patches, const larmor_points *points,
                            const larmor_scalars *drive, double *U, larmor_vectors *E)
{
    const double inverse = 1 / patches->sources->size;
    for (size_t i = 0; i < points->count; i++) {
        const larmor_vec3 x = larmor_get(points->x, i);
        const bool repeats = i && distance_between(x, larmor_get(points->x, 0)) == 0 &&
                             (!points->times || points->times[i] == points->times[0]);
        larmor_vec3 gradient;
        U[i] = repeats
                   ? U[0]
                   : evaluate(patches,
                              larmor_scale(inverse, larmor_subtract(x, patches->sources->center)),
                              drive, i, &gradient);
        larmor_set(E, i, repeats ? larmor_get(E, 0) : larmor_scale(-inverse, gradient));
    }
}
