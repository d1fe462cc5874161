/* A finer form of a solution, which needs no new factorisation. It is the altered field of
 * <larmor/uncertainty.h>: the two forms differ by about the error of the first, near the
 * metal too. */
#ifndef ELECTRODES_SPACE_QUARTERS_H
#define ELECTRODES_SPACE_QUARTERS_H

#include "../equations.h"
#include "../solution.h"

/* For one tile and one conductor. One more, after the last tile's, is for the potential
 * far away. */
struct tile_hints {
    /* The charge that the tile may still lack, plus that which screens the moved charges. */
    double correction;
    double slope[2]; /* of the miss, along u and v */
};

enum {
    TILE_HINTS = sizeof(struct tile_hints) / sizeof(double)
};

static inline struct tile_hints *quarters_hints(const struct solution *solution, size_t conductor)
{
    return (struct tile_hints *)(solution->hint + conductor * solution->hints);
}

/* Adds the screening charges to the corrections. Call it in the last round, while the factored
 * equations exist. */
bool quarters_screen(const struct equations *equations, const struct solution *solution);
/* Replaces the solution by its finer form, which has only elements and charges. */
bool quarters_make(const larmor_setup *setup, struct solution *solution);

#endif
