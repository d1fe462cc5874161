/* Cuts each tile into quarters. Charge is moved among them to cancel the slope of the miss, and a
 * fraction of the solver's correction is applied a second time. Further charges on the whole tiles
 * screen the moved ones, so that U at the tiles' centres is unchanged. */
#include "quarters.h"

#include "blocks.h"

#include <stdlib.h>

/* The charge to move from a tile's first half to its second, to cancel a miss of slope 1.
 * Neighbouring tiles mostly miss in the same way, so this is the value for a periodic charge on a
 * plane, with the tile's width as its period. */
static double find_transfer(const struct tile *tile, size_t direction)
{
    return -larmor_norm(tile_area(tile)) / tile_width(tile, direction) / 8;
}

/* Makes the quarters, with only the charges that move among them. */
static bool divide(const larmor_setup *setup, const struct solution *whole, struct solution *finer)
{
    const size_t tiles = whole->elements;
    struct tile *quarter = setup->borrow(setup, 4 * tiles * sizeof *quarter);
    double *charge = setup->borrow(setup, whole->conductors * (4 * tiles + 1) * sizeof *charge);
    *finer = (struct solution){4 * tiles,
                               whole->element_size,
                               4 * tiles,
                               .conductors = whole->conductors,
                               .element = (double *)quarter,
                               .charge = charge};
    for (size_t j = 0; quarter && charge && j < tiles; j++) {
        struct tile tile = ((const struct tile *)whole->element)[j];
        struct tile half[3];
        memset(tile.sharp, 0, sizeof tile.sharp);
        (void)tile_cut(&tile, 0, half);
        (void)tile_cut(&half[0], 1, &quarter[4 * j]);
        (void)tile_cut(&half[1], 1, &quarter[4 * j + 2]);
        const double transfer[] = {find_transfer(&tile, 0), find_transfer(&tile, 1)};
        for (size_t n = 0; n < 4 * whole->conductors; n++) {
            const double *slope = quarters_hints(whole, n / 4)[j].slope;
            charge[n / 4 * (4 * tiles + 1) + 4 * j + n % 4] =
                (n & 2 ? 0.5 : -0.5) * transfer[0] * slope[0] +
                (n & 1 ? 0.5 : -0.5) * transfer[1] * slope[1];
        }
    }
    return quarter && charge;
}

struct screening {
    const struct solution *whole;
    struct solution finer;
    struct blocks blocks;
    double *charge; /* laid out as the charges of `whole` */
};

static void test_center(void *data, size_t index)
{
    const struct screening *job = data;
    const size_t count = job->finer.charges;
    double *row = malloc(count * sizeof *row);
    if (row)
        blocks_row(&job->blocks,
                   tile_at((const struct tile *)job->whole->element + index, 0.5, 0.5), row);
    for (size_t c = 0; row && c < job->finer.conductors; c++)
        job->charge[c * (job->whole->charges + 1) + index] =
            -solution_sum(job->blocks.isa, row, job->finer.charge + c * (count + 1), count);
    free(row);
}

bool quarters_screen(const struct equations *equations, const struct solution *solution)
{
    const larmor_setup *setup = equations->setup;
    const size_t size = solution->charges + 1;
    struct screening job = {
        solution, .charge = setup->borrow(setup, solution->conductors * size * sizeof(double))};
    if (!job.charge || !divide(setup, solution, &job.finer) ||
        !blocks_create(setup, setup->borrow, (const struct tile *)job.finer.element,
                       job.finer.elements, &job.blocks) ||
        !setup->in_parallel(setup, "preparing the electrodes' altered field", solution->elements,
                            test_center, &job) ||
        !equations_solve(equations, false, solution->conductors, job.charge))
        return false;
    for (size_t n = 0; n < solution->conductors * size; n++)
        quarters_hints(solution, n / size)[n % size].correction += job.charge[n];
    return true;
}

bool quarters_make(const larmor_setup *setup, struct solution *solution)
{
    const struct solution whole = *solution;
    if (!divide(setup, &whole, solution))
        return false;
    const struct tile *tile = (const struct tile *)whole.element;
    const struct tile *quarter = (const struct tile *)solution->element;
    for (size_t c = 0; c < whole.conductors; c++) {
        for (size_t n = 0; n <= solution->charges; n++) {
            const double share = n < solution->charges ? larmor_norm(tile_area(&quarter[n])) /
                                                             larmor_norm(tile_area(&tile[n / 4]))
                                                       : 1;
            solution->charge[c * (solution->charges + 1) + n] +=
                share * (whole.charge[c * (whole.charges + 1) + n / 4] +
                         quarters_hints(&whole, c)[n / 4].correction);
        }
    }
    return true;
}
