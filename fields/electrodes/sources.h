/* What the patches are made from: the charges of each drive. */
#ifndef ELECTRODES_SOURCES_H
#define ELECTRODES_SOURCES_H

#include "chebyshev.h"
#include "tree.h"

struct sources {
    size_t drives, parts, charges;
    const double *charge;  /* by drive: the charges, and then the potential far away */
    const double *voltage; /* by drive, and then by part */
    const double *range;   /* of each drive's voltages */
    double accuracy;
    larmor_vec3 center; /* with `size`: the frame of the scaled lengths */
    double size;
    larmor_isa isa;
    struct chebyshev chebyshev;
};

#endif
