/* The potential of tiles, on the cubes of a tree. A cube has a polynomial for the tiles that are
 * far from it, and sums the near ones exactly. E is the gradient of both. */
#ifndef ELECTRODES_SPACE_PATCHES_H
#define ELECTRODES_SPACE_PATCHES_H

#include "../solution.h"
#include "../sources.h"
#include "blocks.h"

struct space_patches {
    const struct sources *sources;
    struct blocks blocks;
    double *charge; /* by drive, and filled up to whole blocks with zeros */
    struct tree *tree;
};

bool space_patches_create(const larmor_setup *setup, const struct sources *sources,
                          const struct solution *solution, struct tree *tree,
                          struct space_patches *patches);
/* `drive` has the value of each drive at each point. */
void space_patches_evaluate(const struct space_patches *patches, const larmor_points *points,
                            const larmor_scalars *drive, double *U, larmor_vectors *E);
/* Whether a scaled point is about as near to a curved surface as its facets are. */
bool space_patches_near_facets(const struct space_patches *patches, larmor_vec3 x);

#endif
