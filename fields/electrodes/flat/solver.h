/* Solves for the charge on a cross-section. */
#ifndef ELECTRODES_FLAT_SOLVER_H
#define ELECTRODES_FLAT_SOLVER_H

#include "../solution.h"
#include "section.h"

#define FLAT_FIT_ERROR 0.05 /* the fraction of the accuracy that is reserved for the patches' fit */

/* The elements are panels, and the tests lie on the metal. By the maximum principle, the largest
 * miss there bounds the error everywhere. */
bool flat_solve(const struct geometry *geometry, const struct section *section,
                struct solution *solution);

#endif
