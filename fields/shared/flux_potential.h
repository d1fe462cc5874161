/* An electric potential that is a function of the flux. */
#ifndef SHARED_FLUX_POTENTIAL_H
#define SHARED_FLUX_POTENTIAL_H

#include "flux_function.h"

#define FLUX_POTENTIAL_WARNING                                                                     \
    {                                                                                              \
        "potential-overshoot", "the spline of the potential swings beyond its table"               \
    }

struct flux_potential {
    struct spline U;
    bool toroidal; /* the label is the toroidal flux s, and else the poloidal flux psi */
    double last;   /* the label, of 1 or more, beyond which U is constant */
};

/* From the file that the parameter "potential" names. */
bool flux_potential_read(const larmor_setup *setup, struct flux_potential *potential);

static inline double flux_potential_at(const struct flux_potential *potential, double label,
                                       double *slope)
{
    const double U = flux_function_at(&potential->U, fmin(label, potential->last), slope);
    *slope = label <= potential->last ? *slope : 0;
    return U;
}

#endif
