/* Refines the elements round by round, and saves or recalls the solution.
 *
 * A file holds the solution's block, whose first number is the count of elements. */
#include "solution.h"

#include "../shared/kept_file.h"
#include "equations.h"

#include <larmor/files.h>
#include <larmor/memo.h>

enum {
    MOST_ROUNDS = 40,
    SLOW_CHARGES = 3000 /* unknowns from which each round is reported */
};

static size_t block_size(const struct solution *solution)
{
    return 1 + solution->elements * solution->element_size +
           solution->conductors * (solution->charges + 1 + solution->hints) +
           solution->tests * (3 + solution->conductors);
}

static void lay_out(struct solution *solution, double *block)
{
    solution->block = block;
    solution->element = block + 1;
    solution->charge = solution->element + solution->elements * solution->element_size;
    solution->place = solution->charge + solution->conductors * (solution->charges + 1);
    solution->miss = solution->place + 3 * solution->tests;
    solution->hint = solution->miss + solution->tests * solution->conductors;
}

static struct solution sized(const struct geometry *geometry, const struct solver *solver,
                             size_t elements)
{
    return (struct solution){elements,
                             solver->element_size,
                             elements * solver->charges_each,
                             elements * solver->tests_each,
                             (elements + 1) * solver->hints_each,
                             geometry->conductors,
                             .block = NULL};
}

void solution_demand(const struct geometry *geometry, struct solution *solution)
{
    const size_t each = solution->charges / solution->elements;
    for (size_t j = 0; j < solution->charges; j++) {
        const size_t part = (size_t)solution->element[j / each * solution->element_size];
        solution->charge[geometry->conductor[part] * (solution->charges + 1) + j] = 1;
    }
}

LARMOR_KERNEL(sum_products, (const double *row, const double *charge, size_t count, double *sum),
              (row, charge, count, sum))
{
    const size_t whole = count / LARMOR_LANES * LARMOR_LANES;
    double lanes[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (j, whole)
        lanes[j_lane] += row[j] * charge[j];
    *sum = charge[count];
    for (size_t j = whole; j < count; j++)
        *sum += row[j] * charge[j];
    for (size_t lane = 0; lane < LARMOR_LANES; lane++)
        *sum += lanes[lane];
}

double solution_sum(larmor_isa isa, const double *row, const double *charge, size_t charges)
{
    double sum = 0;
    sum_products(isa, row, charge, charges, &sum);
    return sum;
}

double solution_worst(const struct solution *solution, size_t first, size_t count)
{
    double worst = 0;
    for (size_t n = first * solution->conductors; n < (first + count) * solution->conductors; n++)
        worst = fmax(worst, isnan(solution->miss[n]) ? HUGE_VAL : fabs(solution->miss[n]));
    return worst;
}

void solution_combine(const struct geometry *geometry, const struct solution *solution,
                      const double *voltage, double *charge)
{
    memset(charge, 0, (solution->charges + 1) * sizeof *charge);
    for (size_t k = 0, next = 0; k < geometry->parts; k++) {
        if (geometry->conductor[k] != next)
            continue;
        const double *own = solution->charge + next++ * (solution->charges + 1);
        for (size_t j = 0; j <= solution->charges; j++)
            charge[j] += voltage[k] * own[j];
    }
}

struct round {
    const struct geometry *geometry;
    const struct solver *solver;
    struct solution *solution;
    double *finer;
    size_t count;
};

static bool solve_round(const larmor_setup *setup, void *data)
{
    struct round *round = data;
    return round->solver->solve(round->geometry, setup, round->solution, round->finer,
                                &round->count);
}

/* Each round's matrix is freed before the next is made. */
static bool refine(const struct geometry *geometry, const struct solver *solver,
                   const double *elements, size_t count, struct solution *solution)
{
    const larmor_setup *setup = geometry->setup;
    const size_t bytes = solver->element_size * sizeof(double);
    for (int n = 0;
         n < MOST_ROUNDS && count && count * solver->charges_each <= geometry->most_unknowns; n++) {
        *solution = sized(geometry, solver, count);
        double *block = setup->borrow(setup, block_size(solution) * sizeof(double));
        struct round round = {geometry, solver, solution,
                              setup->borrow(setup, solver->most_pieces * count * bytes), 0};
        if (!block || !round.finer)
            return false;
        lay_out(solution, block);
        *block = (double)count;
        memcpy(solution->element, elements, count * bytes);
        if (!larmor_files_of(setup)->apart(setup, false, solve_round, &round))
            return false;
        elements = round.finer;
        count = round.count;
        if (count * solver->charges_each >= SLOW_CHARGES)
            setup->note(setup,
                        "with %zu unknowns the electrodes' error is %.1e, so they are refined",
                        solution->charges, solution_worst(solution, 0, solution->tests));
    }
    return true;
}

static bool take_block(struct kept_stream *stream, void *data)
{
    const struct round *round = data;
    const struct geometry *geometry = round->geometry;
    struct solution *solution = round->solution;
    const double count = kept_get(stream);
    if (!(count >= 1 && count <= (double)geometry->most_unknowns))
        return false;
    *solution = sized(geometry, round->solver, (size_t)count);
    double *block = geometry->setup->borrow(geometry->setup, block_size(solution) * sizeof(double));
    if (!block)
        return false;
    lay_out(solution, block);
    for (size_t n = 0; n < block_size(solution); n++)
        block[n] = n ? kept_get(stream) : count;
    bool sound = true;
    for (size_t n = 0; n < solution->elements; n++) {
        const double part = solution->element[n * solution->element_size];
        sound &= part >= 0 && part < (double)geometry->parts;
    }
    return sound;
}

static void give_block(struct kept_stream *stream, const void *data)
{
    const struct solution *solution = data;
    for (size_t n = 0; n < block_size(solution); n++)
        kept_put(stream, solution->block[n]);
}

static uint64_t key_of(const struct geometry *geometry, const double *elements, size_t numbers)
{
    uint64_t key = kept_digest(1,
                               (double[]){geometry->symmetry, geometry->neutral, geometry->accuracy,
                                          (double)geometry->most_unknowns},
                               4);
    for (size_t k = 0; k < geometry->parts; k++)
        key = kept_digest(key, &(double){(double)geometry->conductor[k]}, 1);
    return kept_digest(key, elements, numbers);
}

bool solution_find(const struct geometry *geometry, const struct solver *solver,
                   const double *elements, size_t count, struct solution *solution)
{
    const larmor_setup *setup = geometry->setup;
    const struct kept_file file = {"solution_file", "Larmor electrodes 1\n", "solution",
                                   "for other shapes or another accuracy",
                                   key_of(geometry, elements, count * solver->element_size)};
    const bool filed = setup->value(setup, file.parameter)->given;
    const double *kept = larmor_memo_of(setup)->recall(setup, file.key);
    bool found = false;
    if (!count)
        return setup->refuse(setup, "parts",
                             "these parts leave no free space; check that `inside` or `outside` "
                             "says where the metal is");
    if (count * solver->charges_each > geometry->most_unknowns)
        return geometry_refuse_size(geometry, count * solver->charges_each);
    if (kept) {
        *solution = sized(geometry, solver, (size_t)*kept);
        double *block = setup->borrow(setup, block_size(solution) * sizeof(double));
        if (block)
            lay_out(solution, memcpy(block, kept, block_size(solution) * sizeof(double)));
        return block;
    }
    if (filed && !kept_load(setup, &file, take_block,
                            &(struct round){geometry, solver, solution, .count = 0}, &found))
        return false;
    if (!found &&
        !(equations_are_possible(setup) && refine(geometry, solver, elements, count, solution)))
        return false;
    if (filed && !found)
        kept_store(setup, &file, give_block, solution);
    return larmor_memo_of(setup)->keep(setup, file.key, solution->block,
                                       block_size(solution) * sizeof(double));
}
