/* Solves for the charge on parts that have no symmetry. */
#ifndef ELECTRODES_SPACE_SOLVER_H
#define ELECTRODES_SPACE_SOLVER_H

#include "../solution.h"
#include "facets.h"

/* The elements are tiles. The tests lie off the metal, half way to the middle of the free space. */
bool space_solve(const struct geometry *geometry, const struct facets *facets,
                 struct solution *solution);
/* The error of U on the true curved surfaces that the facets cause, for these charges. It is the
 * largest of the means over each part. */
double space_facet_error(const struct solution *solution, const double *charge);

#endif
