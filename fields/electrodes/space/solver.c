/* Collocation on tiles, with an estimate of the error and refinement.
 *
 * The voltage is imposed at each tile's centre, so elsewhere on the tile U misses it. The error in
 * free space comes mostly from the mean of the miss over each tile. A second solve, for those
 * means, gives a *correction* to the charges. The potential of the correction is the estimate of
 * the error, and an adjoint solve gives each tile's *blame*: its contribution to that error. The
 * slope of the miss acts as a dipole, which matters only for a long tile. */
#include "solver.h"

#include "../equations.h"
#include "blocks.h"
#include "contacts.h"
#include "quarters.h"

#include <stdlib.h>

/* At the distance d from a strip of width w whose miss has the slope 1, U is DIPOLE (w/d)^2. */
#define DIPOLE 0.02
/* The correction may change a conductor's charge by this many times the accuracy. */
#define CHARGE_SLACK 3
#define BLAMED 0.6 /* the worst tiles are cut, up to this fraction of the total blame */
/* The error left after the correction, over the correction, as measured on round parts. */
#define LEFT_OVER 0.35
/* A point at the distance d from a tile is in the open if no metal is within this times d. */
#define OPEN 0.7
#define SMALLEST_TILE 1e-6

enum {
    /* Up to this many tiles a hopeless solution is still refined, which may remove overlaps. */
    PATIENCE = 2000,
    SIDES = 2,
    TESTS = SIDES + 2, /* for each tile: one on each side, and one for each dipole, along u and v */
    DOUBLINGS = 8,     /* of the distance at which free space is looked for */
    /* Groups of tests that are summed separately, so that the bits do not depend on the threads. */
    GROUPS = 16
};

static const double node[] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

struct job {
    const struct geometry *geometry;
    struct solution *solution;
    struct blocks blocks;
    /* The part of the correction that is due to facets on a circle. Cutting the facets does not
     * reduce it, so it is left out of the estimate. */
    double *ripple;
    double *correction; /* laid out as the solution's charges */
    double (*rough)[2]; /* each tile's largest miss along u and v */
    double *part_size;
    double *territory; /* for each test: the fraction of the space round it that it represents */
    /* A list of charges + 1 numbers for each group; the first list then gets their sum. */
    double *blame;
};

static void row_at_center(const void *data, size_t index, double *row)
{
    const struct blocks *blocks = data;
    const larmor_vec3 middle = tile_middle(&blocks->tile[index]);
    blocks_row(blocks, tile_at(&blocks->tile[index], middle.x, middle.y), row);
}

/* From the miss at the 3 x 3 Gauss points of a tile, sets the right-hand sides of the correction
 * and the ripple, and the tile's slopes and roughness. */
static void judge_miss(const struct job *job, size_t index, size_t conductor, const double *miss)
{
    const struct solution *solution = job->solution;
    const struct tile *tile = &job->blocks.tile[index];
    const size_t unknown = conductor * (solution->charges + 1) + index;
    const double ripple = tile->slack > 0 ? weight[0] * (miss[3] + miss[5] - 2 * miss[4]) : 0;
    const double slopes[] = {(miss[5] - miss[3]) / 2, (miss[7] - miss[1]) / 2};
    const double bends[] = {tile->slack > 0 ? 0 : (miss[5] + miss[3]) / 2 - miss[4],
                            (miss[7] + miss[1]) / 2 - miss[4]};
    job->ripple[unknown] = -ripple;
    job->correction[unknown] = ripple;
    for (size_t k = 0; k < 9; k++)
        job->correction[unknown] -= weight[k % 3] * weight[k / 3] * miss[k] *
                                    tile_density(tile, node[k % 3], node[k / 3]) /
                                    tile_density(tile, 0.5, 0.5);
    for (size_t k = 0; k < 2; k++) {
        quarters_hints(solution, conductor)[index].slope[k] = slopes[k] / (node[2] - node[1]);
        job->rough[index][k] = larmor_max(job->rough[index][k], fabs(slopes[k]) + fabs(bends[k]));
    }
}

static void test_tile(void *data, size_t index)
{
    const struct job *job = data;
    const struct solution *solution = job->solution;
    const struct tile *tile = &job->blocks.tile[index];
    const size_t charges = solution->charges;
    double *rows = malloc(9 * charges * sizeof *rows);
    for (size_t k = 0; rows && k < 9; k++)
        blocks_row(&job->blocks, tile_at(tile, node[k % 3], node[k / 3]), rows + k * charges);
    for (size_t c = 0; c < solution->conductors; c++) {
        double miss[9];
        for (size_t k = 0; k < 9; k++)
            miss[k] = rows ? solution_sum(job->blocks.isa, rows + k * charges,
                                          solution->charge + c * (charges + 1), charges) -
                                 (c == job->geometry->conductor[(size_t)tile->part])
                           : (double)NAN;
        judge_miss(job, index, c, miss);
    }
    free(rows);
}

/* How far free space extends from a tile along a normal, up to half the size of its part. 0 if
 * there is none. */
static double find_depth(const struct job *job, const struct tile *tile, larmor_vec3 normal)
{
    double depth = 0;
    for (int k = DOUBLINGS; k > 0; k--) {
        const double trial = ldexp(job->part_size[(size_t)tile->part], -k);
        if (trial < 8 * tile->slack && k > 1)
            continue;
        if (geometry_room(job->geometry, larmor_add_scaled(tile_at(tile, 0.5, 0.5), trial, normal),
                          trial) < OPEN * trial)
            break;
        depth = trial;
    }
    return depth;
}

static void test_space(void *data, size_t index)
{
    const struct job *job = data;
    const struct solution *solution = job->solution;
    const size_t test = index / SIDES * TESTS + index % SIDES;
    const struct tile *tile = &job->blocks.tile[index / SIDES];
    const larmor_vec3 normal = larmor_scale(index % SIDES ? -1 : 1, tile_normal(tile));
    const double depth = index % SIDES && tile->sheet == 0 ? 0 : find_depth(job, tile, normal);
    const larmor_vec3 x = larmor_add_scaled(tile_at(tile, 0.5, 0.5), depth / 2, normal);
    memcpy(solution->place + 3 * test, &x, sizeof x);
    if (depth == 0)
        return;
    double *row = malloc(solution->charges * sizeof *row);
    if (row)
        blocks_row(&job->blocks, x, row);
    job->territory[test] = fmin(1, larmor_norm(tile_area(tile)) / (depth * depth));
    for (size_t c = 0; c < solution->conductors; c++)
        solution->miss[test * solution->conductors + c] =
            row ? solution_sum(job->blocks.isa, row, job->correction + c * (solution->charges + 1),
                               solution->charges)
                : (double)NAN;
    free(row);
}

/* Estimates the error from a tile's two dipoles, at the nearest test in free space. That may belong
 * to another tile, as for a small part beside a large tile. */
static void test_dipoles(void *data, size_t index)
{
    const struct job *job = data;
    const struct solution *solution = job->solution;
    const struct tile *tile = &job->blocks.tile[index];
    const larmor_vec3 middle = tile_at(tile, 0.5, 0.5);
    const double radius = tile_radius(tile);
    size_t nearest = index * TESTS;
    double least = HUGE_VAL;
    for (size_t n = 0; n < solution->tests; n++) {
        const size_t test = (index * TESTS + n) % solution->tests;
        if (!(job->territory[test] > 0))
            continue;
        const larmor_vec3 x = larmor_vec_of(solution->place + 3 * test);
        const double distance =
            distance_between(x, middle) - radius < least ? tile_distance(tile, x) : HUGE_VAL;
        nearest = distance < least ? test : nearest;
        least = distance < least ? distance : least;
    }
    for (size_t k = 0, test = index * TESTS + SIDES; k < 2; k++, test++) {
        const double ratio = tile_width(tile, k) / least;
        memcpy(solution->place + 3 * test, solution->place + 3 * nearest, sizeof middle);
        for (size_t c = 0; c < solution->conductors; c++)
            solution->miss[test * solution->conductors + c] =
                quarters_hints(solution, c)[index].slope[k] * fmin(DIPOLE * ratio * ratio, 0.2);
    }
}

/* The right-hand side of the adjoint solve: sums the matrix rows of a group's tests, each weighted
 * by its territory and the square of its miss. */
static void weigh_tests(void *data, size_t group)
{
    const struct job *job = data;
    const struct solution *solution = job->solution;
    const double worst = solution_worst(solution, 0, solution->tests);
    double *sum = job->blame + group * (solution->charges + 1);
    double *row = malloc(solution->charges * sizeof *row);
    for (size_t n = group * solution->tests / GROUPS;
         row && n < (group + 1) * solution->tests / GROUPS; n++) {
        const double share = solution_worst(solution, n, 1) / worst;
        if (!(share > 0.2 && job->territory[n] > 0))
            continue;
        const double concern = job->territory[n] * share * share;
        blocks_row(&job->blocks, larmor_vec_of(solution->place + 3 * n), row);
        for (size_t j = 0; j < solution->charges; j++)
            sum[j] += concern * row[j];
        sum[solution->charges] += concern;
    }
    free(row);
}

static int compare_falling(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* Sets `blame` to how much a unit miss on each tile changes U at the tests. */
static bool weigh_for_field(struct job *job, const struct equations *equations)
{
    const size_t size = job->solution->charges + 1;
    if (!equations->setup->in_parallel(equations->setup, "choosing the tiles to cut", GROUPS,
                                       weigh_tests, job))
        return false;
    for (size_t n = size; n < GROUPS * size; n++)
        job->blame[n % size] += job->blame[n];
    return equations_solve(equations, true, 1, job->blame);
}

/* Sets `blame` to how much a unit miss on each tile changes the conductors' charges, by Green's
 * reciprocity. A narrow gap holds much of the charge, though it hardly changes U elsewhere. Returns
 * false if the charges are accurate enough. */
static bool weigh_for_charges(const struct job *job)
{
    const struct solution *solution = job->solution;
    bool any = false;
    for (size_t c = 0; c < solution->conductors; c++) {
        const double *charge = solution->charge + c * (solution->charges + 1);
        double total = 1e-6;
        double change = 0;
        for (size_t j = 0; j < solution->charges; j++) {
            const bool own = job->geometry->conductor[(size_t)job->blocks.tile[j].part] == c;
            total += own ? fabs(charge[j]) : 0;
            change += own ? job->correction[c * (solution->charges + 1) + j] : 0;
        }
        if (!(fabs(change) > CHARGE_SLACK * job->geometry->accuracy * total))
            continue;
        for (size_t j = 0; j < solution->charges; j++)
            job->blame[j] = fmax(job->blame[j], fabs(charge[j]) / total);
        any = true;
    }
    return any;
}

/* Multiplies each tile's weight in `blame` by its roughness, and returns the blame above which a
 * tile is cut. The threshold is lowered a little, so that tiles which a symmetry makes equal are
 * all cut. */
static double find_blame(const struct job *job)
{
    const size_t tiles = job->solution->elements;
    const size_t room = (job->geometry->most_unknowns - tiles) / 3;
    double *blame = job->blame;
    double *sorted = blame + tiles + 1;
    double total = 0;
    size_t cut = 0;
    for (size_t j = 0; j < tiles; j++)
        total += sorted[j] = blame[j] =
            larmor_max(0, fabs(blame[j]) * (job->rough[j][0] + job->rough[j][1]));
    qsort(sorted, tiles, sizeof *sorted, compare_falling);
    for (double sum = *sorted; cut + 1 < tiles && cut < room && sum < BLAMED * total;)
        sum += sorted[++cut];
    return room < tiles / 50 ? HUGE_VAL : 0.999 * sorted[cut];
}

/* A blamed tile is cut across the direction in which its miss varies most. Any tile is cut across a
 * direction whose dipole is too strong. */
static size_t cut_tile(const struct job *job, size_t index, bool blamed, struct tile *pieces)
{
    const struct tile *tile = &job->blocks.tile[index];
    const double *rough = job->rough[index];
    size_t count = 1;
    *pieces = *tile;
    for (size_t k = 0; k < 2; k++) {
        const bool too_long = solution_worst(job->solution, index * TESTS + SIDES + k, 1) >
                              0.7 * job->geometry->accuracy;
        struct tile before[3];
        const size_t had = count;
        if (!(too_long || (blamed && rough[k] >= rough[!k])) || tile_width(tile, k) < SMALLEST_TILE)
            continue;
        memcpy(before, pieces, had * sizeof *pieces);
        count = 0;
        for (size_t n = 0; n < had; n++)
            count += tile_cut(&before[n], k, pieces + count);
    }
    return count;
}

static bool refine(struct job *job, const struct equations *equations, struct tile *next,
                   size_t *count)
{
    const size_t tiles = job->solution->elements;
    const double allowed = job->geometry->accuracy - facets_error(job->geometry);
    double worst = 0;
    for (size_t j = 0; j < tiles; j++)
        worst = fmax(worst, solution_worst(job->solution, j * TESTS, SIDES));
    if (worst > SOLUTION_HOPELESS && tiles > PATIENCE)
        return true;
    if (worst > allowed && !weigh_for_field(job, equations))
        return false;
    const bool blames = worst > allowed || weigh_for_charges(job);
    if (!blames && solution_worst(job->solution, 0, job->solution->tests) <= allowed)
        return true;
    const double least = blames ? find_blame(job) : HUGE_VAL;
    for (size_t j = 0; j < tiles; j++)
        *count += cut_tile(job, j, job->blame[j] > least, next + *count);
    *count = *count > tiles ? contacts_expose(job->geometry, next, *count) : 0;
    return true;
}

/* Sets each part's size: half the diagonal of its bounding box, or for a strip or a wire, a few of
 * its widths. */
static void measure_parts(const struct job *job)
{
    const struct tile *tiles = job->blocks.tile;
    for (size_t first = 0, end = 0; first < job->blocks.tiles; first = end) {
        larmor_vec3 low = *tiles[first].corner;
        larmor_vec3 high = low;
        double area = 0;
        for (; end < job->blocks.tiles && tiles[end].part == tiles[first].part; end++) {
            area += larmor_norm(tile_area(&tiles[end]));
            for (const larmor_vec3 *x = tiles[end].corner; x < tiles[end].corner + 4; x++) {
                low = larmor_vec(fmin(low.x, x->x), fmin(low.y, x->y), fmin(low.z, x->z));
                high = larmor_vec(fmax(high.x, x->x), fmax(high.y, x->y), fmax(high.z, x->z));
            }
        }
        job->part_size[(size_t)tiles[first].part] =
            fmin(distance_between(low, high) / 2, 2 * area / distance_between(low, high));
    }
}

static bool solve(const struct geometry *geometry, const larmor_setup *setup,
                  struct solution *solution, double *finer, size_t *count)
{
    const size_t tiles = solution->elements;
    const size_t charges = solution->conductors * (tiles + 1);
    struct equations equations;
    struct job job = {geometry,
                      solution,
                      .correction = setup->borrow(setup, 2 * charges * sizeof(double)),
                      .rough = setup->borrow(setup, tiles * sizeof *job.rough),
                      .part_size = setup->borrow(setup, geometry->parts * sizeof(double)),
                      .territory = setup->borrow(setup, solution->tests * sizeof(double)),
                      .blame = setup->borrow(setup, GROUPS * (tiles + 1) * sizeof(double))};
    if (!job.correction || !job.rough || !job.part_size || !job.territory || !job.blame ||
        !blocks_create(setup, setup->borrow, (const struct tile *)solution->element, tiles,
                       &job.blocks))
        return false;
    job.ripple = job.correction + charges;
    measure_parts(&job);
    solution_demand(geometry, solution);
    if (!equations_create(geometry, setup, tiles, row_at_center, &job.blocks, &equations) ||
        !equations_solve(&equations, false, solution->conductors, solution->charge) ||
        !setup->in_parallel(setup, "testing the electrodes' charges", tiles, test_tile, &job) ||
        !equations_solve(&equations, false, 2 * solution->conductors, job.correction) ||
        !setup->in_parallel(setup, "testing the electrodes' field", SIDES * tiles, test_space,
                            &job) ||
        !setup->in_parallel(setup, "testing the electrodes' tiles", tiles, test_dipoles, &job))
        return false;
    for (size_t n = 0; n < charges; n++) {
        solution->charge[n] += job.correction[n] + job.ripple[n];
        quarters_hints(solution, n / (tiles + 1))[n % (tiles + 1)].correction =
            LEFT_OVER * job.correction[n];
    }
    return refine(&job, &equations, (struct tile *)finer, count) &&
           ((*count && *count <= geometry->most_unknowns) || quarters_screen(&equations, solution));
}

bool space_solve(const struct geometry *geometry, const struct facets *facets,
                 struct solution *solution)
{
    static const struct solver solver = {
        sizeof(struct tile) / sizeof(double), 1, TESTS, TILE_HINTS, 9, solve};
    return solution_find(geometry, &solver, (const double *)facets->tile,
                         contacts_expose(geometry, facets->tile, facets->count), solution);
}

double space_facet_error(const struct solution *solution, const double *charge)
{
    const struct tile *tiles = (const struct tile *)solution->element;
    double worst = 0;
    for (size_t first = 0, end = 0; first < solution->elements; first = end) {
        double drop = 0;
        double area = 0;
        for (; end < solution->elements && tiles[end].part == tiles[first].part; end++) {
            drop += 4 * LARMOR_PI * fabs(charge[end]) * tiles[end].slack / 3;
            area += tiles[end].slack > 0 ? larmor_norm(tile_area(&tiles[end])) : 0;
        }
        worst = area > 0 ? fmax(worst, drop / area) : worst;
    }
    return worst;
}
