/* What the estimate reads off a particle at one instant. */
#ifndef ESTIMATE_OBSERVATION_H
#define ESTIMATE_OBSERVATION_H

#include "quantity/evaluation.h"

/* Values that are unknown, such as those that need B outside the domain, are NaN. */
struct observation {
    double t;
    larmor_vec3 x, v;
    double kinetic, across; /* the kinetic energy, and its part across B */
    double motion; /* the kinetic energy; for a guiding centre, at least that of its drift */

    larmor_vec3 parallel; /* v along the local B */
    double moment;        /* the magnetic moment per unit mass, from gamma v across the local B */

    /* These are NaN unless the particle is magnetised. */
    larmor_vec3 center, b;
    double radius, frequency;
    double mean_across; /* `across`, averaged over a gyration and without the E x B drift */
    /* The guiding centre's gamma v along b, and its magnetic moment. */
    double mean_along, mean_moment;
    double drift; /* the guiding centre's speed across B */

    double requested[LIMIT_ESTIMATED]; /* the quantities that the scenario lists under `estimate` */
};

/* Observes up to LARMOR_BATCH rows, each at its own time. */
void observation_take(struct evaluation *evaluation, const struct row *rows, size_t count,
                      struct observation *seen);

#endif
