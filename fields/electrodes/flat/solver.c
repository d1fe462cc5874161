/* Collocation on panels: imposes the voltage at the nodes, tests it between them, and cuts the
 * panels whose miss is too large. */
#include "solver.h"

#include "../equations.h"
#include "panels.h"

#include <stdlib.h>

#define WIDEST_ARC (LARMOR_PI / 4)
#define SHORTEST_PANEL 1e-9 /* at a corner; a smooth panel may be a thousand times shorter */

enum {
    TESTS = NODES + 1
};

struct job {
    const struct geometry *geometry;
    struct solution *solution;
    struct panels panels;
};

static void row_at_node(const void *data, size_t index, double *row)
{
    const struct panels *panels = data;
    panels_row(panels, larmor_vec(panels->u[index], panels->v[index], 0), row);
}

/* Tests a panel at its ends, and midway between its nodes. The tip of a cone has no area, so the
 * test there is moved a little along the panel. */
static void test_panel(void *data, size_t index)
{
    const struct job *job = data;
    const struct solution *solution = job->solution;
    const struct panel *panel = &job->panels.panel[index];
    const size_t own = job->geometry->conductor[(size_t)panel->part];
    const bool tip = job->panels.round && panel->power > 1 && panel->edge.from.x < SHORTEST_PANEL;
    double *row = malloc(solution->charges * sizeof *row);
    for (size_t k = 0, test = index * TESTS; k < TESTS; k++, test++) {
        const larmor_vec3 x = panel_at(panel, k % NODES ? (gauss_node[k - 1] + gauss_node[k]) / 2
                                              : k       ? 1
                                              : tip     ? 1.5 * *gauss_node
                                                        : 0);
        const larmor_vec3 place = section_in_space(job->panels.round, x);
        memcpy(solution->place + 3 * test, &place, sizeof place);
        if (row)
            panels_row(&job->panels, x, row);
        for (size_t c = 0; c < solution->conductors; c++)
            solution->miss[test * solution->conductors + c] =
                row ? solution_sum(job->panels.isa, row,
                                   solution->charge + c * (solution->charges + 1),
                                   solution->charges) -
                          (c == own)
                    : (double)NAN;
    }
    free(row);
}

static bool solve(const struct geometry *geometry, const larmor_setup *setup,
                  struct solution *solution, double *finer, size_t *count)
{
    const struct panel *list = (const struct panel *)solution->element;
    struct panel *next = (struct panel *)finer;
    struct job job = {geometry, .solution = solution};
    struct equations equations;
    solution_demand(geometry, solution);
    if (!panels_create(setup, setup->borrow, list, solution->elements,
                       geometry->symmetry == SYMMETRY_ROUND, &job.panels) ||
        !equations_create(geometry, setup, solution->charges, row_at_node, &job.panels,
                          &equations) ||
        !equations_solve(&equations, false, solution->conductors, solution->charge) ||
        !setup->in_parallel(setup, "testing the electrodes' charges", solution->elements,
                            test_panel, &job))
        return false;
    for (size_t k = 0; k < solution->elements; k++) {
        const struct panel *panel = &list[k];
        const double cut = panel->power > 1 ? 0.25 : 0.5;
        if (panel->edge.length < (panel->power > 1 ? 1 : 1e-3) * SHORTEST_PANEL ||
            solution_worst(solution, k * TESTS, TESTS) <=
                (1 - FLAT_FIT_ERROR) * geometry->accuracy) {
            next[(*count)++] = *panel;
            continue;
        }
        next[(*count)++] =
            (struct panel){panel->part, panel->power, edge_part(&panel->edge, 0, cut)};
        next[(*count)++] = (struct panel){panel->part, 1, edge_part(&panel->edge, cut, 1)};
    }
    *count = *count > solution->elements ? *count : 0;
    return true;
}

static size_t panels_of(const struct piece *piece)
{
    return (size_t)fmax(2, ceil(fabs(piece->edge.angle) / WIDEST_ARC - 1e-9));
}

bool flat_solve(const struct geometry *geometry, const struct section *section,
                struct solution *solution)
{
    static const double powers[] = {
        [ENDING_SMOOTH] = 1, [ENDING_POLE] = 1, [ENDING_FREE] = 2, [ENDING_CORNER] = 3};
    static const struct solver solver = {
        sizeof(struct panel) / sizeof(double), NODES, TESTS, 0, 2, solve};
    size_t count = 0;
    for (size_t k = 0; k < section->count; k++)
        count += panels_of(&section->piece[k]);
    struct panel *list = geometry->setup->borrow(geometry->setup, (count + 1) * sizeof *list);
    struct panel *next = list;
    for (size_t k = 0; list && k < section->count; k++) {
        const struct piece *piece = &section->piece[k];
        const size_t parts = panels_of(piece);
        for (size_t n = 0; n < parts; n++) {
            /* The last panel runs backward, to start at the piece's end. */
            const bool last = n + 1 == parts;
            *next++ =
                (struct panel){(double)piece->part, !n || last ? powers[piece->ending[last]] : 1,
                               edge_part(&piece->edge, (double)(n + last) / (double)parts,
                                         (double)(n + !last) / (double)parts)};
        }
    }
    return list && solution_find(geometry, &solver, (const double *)list, count, solution);
}
